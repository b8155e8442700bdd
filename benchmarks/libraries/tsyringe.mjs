import { classOf, inParent, lines } from './source.mjs';

const LIFECYCLES = { transient: 'Transient', singleton: 'Singleton', scoped: 'ContainerScoped' };

const register = (node, container) =>
  `${container}.register(${node.name}, { useClass: ${node.name} }, { lifecycle: Lifecycle.${LIFECYCLES[node.lifetime]} });`;

export const tsyringe = {
  name: 'tsyringe',
  role: 'peer',
  package: 'tsyringe',
  emitsTypes: true,
  imports: "import 'reflect-metadata'; import { container, injectable, Lifecycle } from 'tsyringe';",
  declare: (node) => classOf(node, { decorator: '@injectable()' }),
  register: (graph) => lines(inParent(graph), (node) => register(node, 'container')),
  id: (node) => node.name,
  get: () => 'return container.resolve(id);',
  pick: () => 'return container.resolve(id);',
  scope: () => 'return container.createChildContainer().resolve(id);',
  dispose: () => ({
    isAsync: true,
    body: 'const scope = container.createChildContainer(); const root = scope.resolve(id); await scope.dispose(); return root;',
  }),
  child: ({ roots }) =>
    `const child = container.createChildContainer(); ${register(roots[0], 'child')} return child.resolve(id);`,
};
