import { classOf, inParent, lines, quoted } from './source.mjs';

function register(node, container, isClassic) {
  const fromCradle = `asFunction((cradle) => new ${node.name}(${node.deps.map((dep) => `cradle.${dep.id}`)}))`;
  const disposer = node.disposable ? '.disposer((instance) => instance.dispose())' : '';
  return `${container}.register('${node.id}', ${isClassic ? `asClass(${node.name})` : fromCradle}.${node.lifetime}()${disposer});`;
}

// Classic mode resolves faster; proxy mode registers faster, as it parses no source.
export const awilixes = ['CLASSIC', 'PROXY'].map((mode) => ({
  name: `awilix, ${mode.toLowerCase()}`,
  role: 'peer',
  package: 'awilix',
  imports: "import { asClass, asFunction, createContainer } from 'awilix';",
  declare: classOf,
  register: (graph) =>
    `const container = createContainer({ injectionMode: '${mode}' });
    ${lines(inParent(graph), (node) => register(node, 'container', mode === 'CLASSIC'))}`,
  id: quoted,
  get: () => 'return container.resolve(id);',
  pick: () => 'return container.resolve(id);',
  scope: () => 'return container.createScope().resolve(id);',
  dispose: () => ({
    isAsync: true,
    body: 'const scope = container.createScope(); const root = scope.resolve(id); await scope.dispose(); return root;',
  }),
  child: ({ roots }) =>
    `const child = container.createScope(); ${register(roots[0], 'child', mode === 'CLASSIC')} return child.resolve(id);`,
}));
