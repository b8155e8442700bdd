// Makes `import` find and compile TypeScript. Node runs this on a thread of its own.
import { createRequire, type InitializeHook, type LoadFnOutput, type LoadHook, type ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { isInstalled, isTypeScript } from './files.js';
import { Projects } from './projects.js';
import { PROJECTS_KEYWIRE, type Target } from './protocol.js';

export interface HookData {
  readonly target: Target;
  /** Is told of each of the project's JavaScript files, in case one has a syntax error. */
  readonly scripts: MessagePort;
}

let data: HookData;
let projects: Projects;

export const initialize: InitializeHook<HookData> = (given) => {
  data = given;
  projects = new Projects(given.target);
};

export const resolve: ResolveHook = async (specifier, context, resolveByNode) => {
  if (specifier === PROJECTS_KEYWIRE) {
    return resolve('keywire', { ...context, parentURL: pathToFileURL(data.target.file).href }, resolveByNode);
  }
  if (!context.parentURL?.startsWith('file:')) return resolveByNode(specifier, context);
  const importer = fileURLToPath(context.parentURL);
  const path = specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier;
  const early = isTypeScript(importer) ? projects.resolve(path, importer, 'module') : undefined;
  try {
    return await resolveByNode(early?.isPreferred ? pathToFileURL(early.file).href : specifier, context);
  } catch (error) {
    const late = early ?? projects.resolve(path, importer, 'module');
    if (!late) throw error;
    return resolveByNode(pathToFileURL(late.file).href, context);
  }
};

/** An ES module that stands for a file that is required, since Node cannot see such a file's export names. */
function facade(file: string, names: readonly string[]): LoadFnOutput {
  const exports = names
    .filter((name) => name !== 'default')
    .map((name) => JSON.stringify(name))
    .map((name, index) => `const _${index} = all[${name}]; export { _${index} as ${name} };`);
  const source = `import { createRequire } from 'node:module';
    const all = createRequire(import.meta.url)(${JSON.stringify(file)});
    export default all; ${exports.join(' ')}`;
  return { format: 'module', source, shortCircuit: true };
}

export const load: LoadHook = (url, context, loadByNode) => {
  if (!url.startsWith('file:')) return loadByNode(url, context);
  const file = fileURLToPath(url);
  if (isTypeScript(file)) {
    const format = projects.formatOf(file);
    const compiler = projects.compilerFor(file, format);
    if (format === 'commonjs') return facade(file, compiler.exportsOf(file));
    return { format, source: compiler.compile(file), shortCircuit: true };
  }
  if (file.endsWith('.json') && !context.importAttributes.type) {
    return facade(file, Object.keys(Object(createRequire(url)(file)) as object));
  }
  if (/\.[cm]?js$/.test(file) && !isInstalled(file)) data.scripts.postMessage(file);
  return loadByNode(url, context);
};
