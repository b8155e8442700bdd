import * as graphs from './graphs.mjs';

const last = (graph) => [graph.at(-1)];

/**
 * `operation` is what a library's adapter has to write; `roots` are the nodes that successive operations give.
 * `target` is [times faster than the fastest peer, the same without generated code, most times slower than by hand].
 */
export const scenarios = [
  { id: 'singleton', title: 'Cached singleton', graph: graphs.singleton(), operation: 'get', target: [1, 1] },
  {
    id: 'transient',
    title: 'Transient with 3 dependencies',
    graph: graphs.transient(),
    operation: 'get',
    target: [3, 1.5, 2.5],
  },
  { id: 'tree', title: 'Tree of 121 transients', graph: graphs.tree(), operation: 'get', target: [5, 1.5, 2] },
  { id: 'scope', title: 'New scope, graph of 12', graph: graphs.request(), operation: 'scope', target: [10, 3, 3] },
  {
    id: 'strategy',
    title: 'Pick 1 of 20 strategies',
    graph: graphs.twentyStrategies(),
    operation: 'pick',
    roots: (graph) => graph.filter((node) => node.isStrategy),
    target: [3, 1.5, 3],
  },
  {
    id: 'cold',
    title: 'Cold: 1,000 singletons',
    graph: graphs.layers(1000),
    operation: 'get',
    roots: (graph) => graph,
    isCold: true,
    target: [1],
  },
  { id: 'dispose', title: 'Scope with 2 disposables', graph: graphs.request(true), operation: 'dispose' },
  { id: 'async', title: 'Async graph of 4', graph: graphs.withAsyncLeaves(), operation: 'getAsync' },
  {
    id: 'roots',
    title: '50 roots in turn',
    graph: graphs.fiftyRoots(),
    operation: 'get',
    roots: (graph) => graph.filter((node) => node.deps.length),
  },
  { id: 'child', title: 'Child of 1,000 bindings', graph: graphs.parentAndChild(), operation: 'child' },
].map(({ roots = last, ...scenario }) => ({ ...scenario, roots: roots(scenario.graph) }));
