import { token } from 'keywire';

export const Format = token<object>('Format');
