import { library } from '../../tsdown.base.mjs';

// Without hashes in their names, a build overwrites the lazily loaded chunks of the one before.
export default { ...library, hash: false };
