import { classOf, lines, quoted } from './source.mjs';

function provide(nodes, injector) {
  const scopeOf = (node) => (node.lifetime === 'transient' ? 'Transient' : 'Singleton');
  return lines(
    nodes,
    (node) => `${injector} = ${injector}.provideClass('${node.id}', ${node.name}, Scope.${scopeOf(node)});`,
  );
}

const reachesScoped = (node) => node.lifetime === 'scoped' || node.inChild || node.deps.some(reachesScoped);
const perRequest = (graph, from) =>
  `const scope = ${from}.createChildInjector(); let injector = scope; ${provide(graph.filter(reachesScoped), 'injector')}`;

// A parent keeps its children until they are disposed. That is async, so it is done between rounds, untimed.
const untilRoundEnds = ({ graph }) => ({
  setUp: 'let round = container.createChildInjector();',
  body: `${perRequest(graph, 'round')} return injector.resolve(id);`,
  afterRound: 'await round.dispose(); round = container.createChildInjector();',
});

export const typedInject = {
  name: 'typed-inject',
  role: 'peer',
  package: 'typed-inject',
  imports: "import { createInjector, Scope } from 'typed-inject';",
  declare: (node) => classOf(node, { statics: `static inject = [${node.deps.map(quoted)}];` }),
  register: (graph) =>
    `let container = createInjector(); ${provide(
      graph.filter((node) => !reachesScoped(node)),
      'container',
    )}`,
  id: quoted,
  get: () => 'return container.resolve(id);',
  pick: () => 'return container.resolve(id);',
  scope: untilRoundEnds,
  child: untilRoundEnds,
  dispose: ({ graph }) => ({
    isAsync: true,
    body: `${perRequest(graph, 'container')} const root = injector.resolve(id); await scope.dispose(); return root;`,
  }),
};
