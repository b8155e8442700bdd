import Module, { createRequire } from 'node:module';
import { isTypeScript, TYPESCRIPT_EXTENSIONS } from './files.js';
import type { Projects } from './projects.js';

/** Node 20 has no public way into `require`. These are what every TypeScript loader uses. */
interface Loader {
  _resolveFilename: (specifier: string, parent?: { filename?: string | null }, ...rest: unknown[]) => string;
}
interface Compilable {
  _compile(code: string, file: string): void;
}

/** Makes `require` find and compile TypeScript. */
export function hookRequire(projects: Projects): void {
  const { extensions } = createRequire(import.meta.url);
  for (const extension of TYPESCRIPT_EXTENSIONS) {
    extensions[extension] = (module, file) =>
      (module as unknown as Compilable)._compile(projects.compilerFor(file, 'commonjs').compile(file), file);
  }

  const loader = Module as unknown as Loader;
  const resolveByNode = loader._resolveFilename.bind(Module);
  loader._resolveFilename = (specifier, parent, ...rest) => {
    const importer = parent?.filename;
    if (!importer) return resolveByNode(specifier, parent, ...rest);
    const early = isTypeScript(importer) ? projects.resolve(specifier, importer, 'commonjs') : undefined;
    try {
      return resolveByNode(early?.isPreferred ? early.file : specifier, parent, ...rest);
    } catch (error) {
      const late = early ?? projects.resolve(specifier, importer, 'commonjs');
      if (!late) throw error;
      return late.file;
    }
  };
}
