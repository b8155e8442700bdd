// A plug-in for Vite and Vitest, whose own compiler leaves standard decorators as they are.
import { transform } from 'esbuild';

export const standardDecorators = {
  name: 'standard-decorators',
  enforce: 'pre',
  transform(code, id) {
    if (id.endsWith('.ts')) return transform(code, { loader: 'ts', target: 'es2022', sourcefile: id, sourcemap: true });
  },
};
