import { classOf } from './source.mjs';

const OPTIONS = { transient: 'transient: true', singleton: 'global: true', scoped: '' };

export const typedi = {
  name: 'typedi',
  role: 'peer',
  package: 'typedi',
  emitsTypes: true,
  imports: "import 'reflect-metadata'; import { Container, ContainerInstance, Service } from 'typedi';",
  declare: (node) => classOf(node, { decorator: `@Service({ ${OPTIONS[node.lifetime]} })` }),
  register: () => '',
  id: (node) => node.name,
  get: () => 'return Container.get(id);',
  pick: () => 'return Container.get(id);',
  // Container.of() would also list each scope globally, and search that list.
  scope: () => "return new ContainerInstance('request').get(id);",
};
