import {
  all,
  consumer,
  factory,
  family,
  forward,
  inspect,
  lazy,
  named,
  optional,
  owned,
  PostConstruct,
  Resolver,
  strategies,
  typeArgument,
  value,
  WhenInjectedInto,
  type Builder,
} from 'keywire';
import { createContainer, errorOf, faultsOf } from '../support/container.js';
import { SCOPED, service, SINGLETON } from '../support/stand-ins.js';

type Wiring = (builder: Builder) => unknown;
type Inspection = ReturnType<typeof inspect>;

const App = service('App', ['x']);

function edgesFrom({ nodes, edges }: Inspection, name: string) {
  return edges.filter(({ from }) => from !== undefined && nodes[from]!.name === name);
}

function bindTo(builder: Builder, name: string) {
  return builder.bind('x').toClass(service(name));
}

/** How Asker's request is answered, as `rule Winner, Loser reason`. */
function verdict(request: any, wiring: (builder: Builder, Asker: any) => unknown): string {
  const Asker = service('Asker', [request]);
  const inspection = inspect((builder) => wiring(builder.add(Asker), Asker));
  return edgesFrom(inspection, 'Asker')
    .map((edge) => show(inspection, edge))
    .join('; ');
}

function show({ nodes, bindings }: Inspection, { rule, to, lost }: Inspection['edges'][number]): string {
  const winner = to === undefined ? rule : `${rule} ${nodes[to]!.name}`;
  return [winner, ...lost.map(({ binding, reason }) => `${bindings[binding]!.name} ${reason}`)].join(', ');
}

test('a small wiring, whole', () => {
  const Api = service('Api', [lazy(named('url', 'eu'))], SINGLETON);
  expect(inspect((builder) => builder.add(Api).bind('url').toValue('secret').named('eu'))).toMatchInlineSnapshot(`
   {
     "bindings": [
       {
         "appliesTo": false,
         "async": false,
         "class": 0,
         "fallback": false,
         "inherited": false,
         "keys": [],
         "kind": "class",
         "lifetime": "singleton",
         "name": "Api",
         "order": 0,
         "origin": "added",
         "plain": true,
         "primary": false,
         "service": 0,
         "whenInjectedInto": [],
         "whenWithin": [],
       },
       {
         "appliesTo": false,
         "async": false,
         "fallback": false,
         "inherited": false,
         "keys": [
           "eu",
         ],
         "kind": "value",
         "lifetime": "singleton",
         "name": "url",
         "order": 0,
         "origin": "bound",
         "plain": false,
         "primary": false,
         "service": 1,
         "whenInjectedInto": [],
         "whenWithin": [],
       },
     ],
     "classes": [
       "Api",
     ],
     "edges": [
       {
         "binding": 0,
         "lost": [],
         "rule": "binding",
         "service": 0,
         "to": 0,
         "via": [],
       },
       {
         "binding": 1,
         "key": "eu",
         "lost": [],
         "rule": "binding",
         "service": 1,
         "to": 1,
         "via": [],
       },
       {
         "binding": 1,
         "from": 0,
         "key": "eu",
         "lost": [],
         "position": "parameter 1",
         "rule": "key",
         "service": 1,
         "to": 1,
         "via": [
           "lazy",
         ],
       },
     ],
     "faults": [],
     "nodes": [
       {
         "async": false,
         "class": 0,
         "kind": "class",
         "lifetime": "singleton",
         "name": "Api",
         "service": 0,
         "wrapper": false,
       },
       {
         "async": false,
         "kind": "value",
         "lifetime": "singleton",
         "name": "url",
         "service": 1,
         "wrapper": false,
       },
     ],
     "services": [
       "Api",
       "url",
     ],
     "warnings": [],
   }
  `);
});

describe('the rule that chose, and who lost', () => {
  test.each<[string, any, (builder: Builder, Asker: any) => unknown]>([
    ['only A', 'x', (b) => bindTo(b, 'A')],
    ['implicit A', service('A'), () => {}],
    ['key A, B key', named('x', 'a'), (b) => [bindTo(b, 'A').named('a'), bindTo(b, 'B')]],
    ['primary B, A notPrimary', 'x', (b) => [bindTo(b, 'A'), bindTo(b, 'B').primary()]],
    ['override B, A notPrimary', 'x', (b) => [bindTo(b, 'A').primary(), bindTo(b, 'B').override()]],
    ['only A, B condition', 'x', (b) => [bindTo(b, 'A'), bindTo(b, 'B').whenInjectedInto(App)]],
    ['whenWithin B, A lessSpecific', 'x', (b, Asker) => [bindTo(b, 'A').primary(), bindTo(b, 'B').whenWithin(Asker)]],
    [
      'whenInjectedInto B, A lessSpecific',
      'x',
      (b, Asker) => [bindTo(b, 'A').whenWithin(Asker), bindTo(b, 'B').whenInjectedInto(Asker)],
    ],
    [
      'whenInjectedInto C, B lessSpecific',
      'x',
      (b, Asker) => [bindTo(b, 'B').whenWithin(Asker), bindTo(b, 'C').whenInjectedInto(Asker).primary()],
    ],
    ['only A, B fallback', 'x', (b) => [bindTo(b, 'A'), bindTo(b, 'B').fallback()]],
    ['fallback B, A key', named('x', 'b'), (b) => [bindTo(b, 'A').named('a'), bindTo(b, 'B').fallback()]],
    ['fault, A tied, B tied', 'x', (b) => [bindTo(b, 'A'), bindTo(b, 'B')]],
    ['fault', 'x', () => {}],
    ['absent, A key', optional('x'), (b) => bindTo(b, 'A').named('a')],
    ['source x', 'x', (b) => b.addSource({ has: (id) => id === 'x', get: () => 1 })],
    ['all B; all A', all('x'), (b) => [bindTo(b, 'A'), bindTo(b, 'B').order(-1)]],
    ['appliesTo A', strategies('x'), (b) => bindTo(b, 'A').appliesTo(() => true)],
    ['argument', factory('x', 'x'), () => {}],
    ['needsContext', 'x', (b) => b.bind('x').toArgument()],
    ['builtIn', Resolver, () => {}],
    ['builtIn', consumer(), () => {}],
  ])('%s', (expected, request, wiring) => {
    expect(verdict(request, wiring)).toBe(expected);
  });

  test('wrapped', () => {
    const inspection = inspect((builder) => bindTo(builder.decorate('x', service('Cached', ['x'])), 'Sql'));
    expect(edgesFrom(inspection, 'Cached').map((edge) => show(inspection, edge))).toEqual(['wrapped Sql']);
    expect(inspection.nodes.filter(({ wrapper }) => wrapper)).toMatchObject([{ name: 'Cached' }]);
  });

  test("shadowed, in a child, which marks its parent's bindings and leaves the parent's view alone", () => {
    const parent = createContainer((builder) => bindTo(builder.add(App), 'Old'));
    const before = parent.inspect();
    const inspection = parent.createChild((builder) => bindTo(builder, 'New')).inspect();
    expect(edgesFrom(inspection, 'App').map((edge) => show(inspection, edge))).toEqual(['only New, Old shadowed']);
    expect(inspection.bindings.map(({ name, inherited }) => [name, inherited])).toEqual([
      ['App', true],
      ['Old', true],
      ['New', false],
    ]);
    expect(parent.inspect()).toEqual(before);
  });

  test("a parent's singleton keeps the parent's answer in a child's view", () => {
    const parent = createContainer((builder) => bindTo(builder.add(service('Pool', ['x'], SINGLETON)), 'Old'));
    const inspection = parent.createChild((builder) => bindTo(builder, 'New')).inspect();
    expect(edgesFrom(inspection, 'Pool').map((edge) => show(inspection, edge))).toEqual(['only Old']);
  });
});

test('a transient has a node for each context that changes its dependencies', () => {
  const Report = service('Report', [App]);
  const inspection = inspect((builder) => [
    bindTo(builder.add(App, Report), 'Main'),
    bindTo(builder, 'Replica').whenWithin(Report),
  ]);
  const edges = edgesFrom(inspection, 'App');
  expect(edges.map((edge) => show(inspection, edge)).toSorted()).toEqual([
    'only Main, Replica condition',
    'whenWithin Replica, Main lessSpecific',
  ]);
  expect(edges[0]!.from).not.toBe(edges[1]!.from);
});

describe('a wiring with everything in it', () => {
  const SECRET = 'hunter2';
  const ran = jest.fn();
  const Repository = family<(entity: any) => any>('Repository');
  const Db = service('Db', [], { ...SINGLETON, onNew: ran });
  const wiring: Wiring = (builder) => {
    builder.add(
      service('Top', [lazy(all('keyed')), value(SECRET), factory(owned(Db), 'id'), Repository(Db), 'foreign']),
    );
    builder.bind('keyed').toValue(SECRET).named('__proto__', 0, false, NaN, Symbol('fast'), Db).order(Infinity);
    builder.bind('keyed').toStrategy([], ran);
    builder.bind('made').toFactory([], ran).appliesTo(ran).scoped('tenant');
    builder.bind('awaited').toAsyncFactory([], ran).fallback();
    builder.bind('alias').toExisting(Db).primary().whenWithin(Db).whenInjectedInto(App);
    builder.bind('user').toScopeValue();
    builder.bind('id').toArgument();
    builder.bind(Repository).toClass(service('Sql', [typeArgument()]));
    builder.addSource({ has: (id) => id === 'foreign', get: ran });
  };
  const bindingOf = (id: string) => {
    const { bindings, services } = inspect(wiring);
    return bindings.find((binding) => services[binding.service] === id)!;
  };

  test('is its own JSON, holds no bound value, and runs nothing', () => {
    const inspection = createContainer(wiring).inspect();
    expect(JSON.parse(JSON.stringify(inspection))).toEqual(inspection);
    expect(JSON.stringify(inspection)).not.toMatch(new RegExp(`${SECRET}|null`));
    expect(ran).not.toHaveBeenCalled();
  });

  test('is the same from modules, from a container, and after use', () => {
    const container = createContainer(wiring);
    container.get(service('Late', [all('keyed')]));
    expect(container.inspect()).toEqual(inspect(wiring));
  });

  test('has no index that points nowhere', () => {
    const { services, classes, bindings, nodes, edges } = inspect(wiring);
    const pointers: [readonly unknown[], (number | undefined)[]][] = [
      [services, [...bindings, ...nodes, ...edges].map((each) => each.service)],
      [
        classes,
        [
          ...nodes.map((node) => node.class),
          ...bindings.flatMap((each) => [each.class, ...each.whenWithin, ...each.whenInjectedInto]),
        ],
      ],
      [nodes, edges.flatMap(({ from, to }) => [from, to])],
      [bindings, edges.flatMap(({ binding, lost }) => [binding, ...lost.map((each) => each.binding)])],
    ];
    expect(
      pointers.flatMap(([list, indexes]) => indexes.filter((index) => index !== undefined && list[index] == null)),
    ).toEqual([]);
  });

  test.each([
    ['Top', { kind: 'class', origin: 'added', lifetime: 'transient', plain: true, async: false }],
    ['Db', { origin: 'implicit', lifetime: 'singleton' }],
    [
      'keyed',
      {
        kind: 'value',
        plain: false,
        keys: ['__proto__', 0, false, { name: 'NaN' }, { name: expect.stringContaining('fast') }, { name: 'Db' }],
      },
    ],
    ['made', { kind: 'factory', origin: 'bound', appliesTo: true, lifetime: 'scoped', scopeName: 'tenant' }],
    ['awaited', { kind: 'asyncFactory', async: true, fallback: true }],
    ['alias', { kind: 'alias', primary: true }],
    ['user', { kind: 'scopeValue' }],
    ['id', { kind: 'argument' }],
    ['foreign', { kind: 'source' }],
    ['Repository<Db>', { name: 'Sql' }],
  ])('describes the binding of %s', (id, facts) => {
    expect(bindingOf(id)).toMatchObject(facts);
  });

  test('gives conditions by class, and edges by position and form', () => {
    const inspection = inspect(wiring);
    const { whenWithin, whenInjectedInto } = bindingOf('alias');
    expect([...whenWithin, ...whenInjectedInto].map((index) => inspection.classes[index])).toEqual(['Db', 'App']);
    expect(edgesFrom(inspection, 'Top').map(({ position, via }) => [position, ...via].join(' '))).toEqual([
      'parameter 1 lazy all',
      'parameter 2',
      'parameter 3 factory owned',
      'parameter 4',
      'parameter 5',
    ]);
  });
});

test('a class with an async hook is async', () => {
  const Db = service('Db');
  Db.prototype.connect = async () => {};
  PostConstruct()(Db.prototype, 'connect', Object.getOwnPropertyDescriptor(Db.prototype, 'connect'));
  expect(inspect((builder) => builder.add(Db)).bindings).toMatchObject([{ async: true }]);
});

describe('faulty modules', () => {
  const Loop: any = service('Loop', [forward(() => Loop)]);
  const wiring: Wiring = (builder) => {
    builder.add(service('Top', [App]), Loop, service('Cache', [service('Unit', [], SCOPED)], SINGLETON));
    builder.requireKeys('y', ['a']).bind('unfinished');
  };

  test('give the faults that createContainer throws, as data', () => {
    const thrown = faultsOf(wiring).map(({ code, message, path }) => ({ code, message, path }));
    expect(thrown).toHaveLength(5);
    expect(inspect(wiring).faults).toMatchObject(thrown);
  });

  test('give the edges that lead to a fault', () => {
    const { faults, edges, services } = inspect(wiring);
    const way = faults.find(({ path }) => path[0] === 'Top')!.edges.map((index) => edges[index]!);
    expect(way.map((edge) => `${edge.rule} ${services[edge.service!]}`)).toEqual([
      'binding Top',
      'implicit App',
      'fault x',
    ]);
  });
});

describe('warnings', () => {
  const warningsOf = (wiring: Wiring) => {
    const { warnings, bindings } = inspect(wiring);
    return warnings
      .map((each) => `${each.code} (${each.bindings.map((index) => bindings[index]!.name)}): ${each.message}`)
      .join('\n');
  };
  const Pool = service('Pool', [], SINGLETON);

  test('a condition that never matches', () => {
    expect(warningsOf((builder) => bindTo(builder, 'A').whenInjectedInto(Pool))).toMatchInlineSnapshot(
      `"UNUSED_CONDITION (A): x is bound when injected into Pool, but that binding is never chosen. Check the condition, or remove the binding."`,
    );
    expect(warningsOf((builder) => bindTo(builder, 'A').whenInjectedInto(App))).toBe('');
  });

  test('a condition on a class that has no service', () => {
    const Local = service('Local');
    WhenInjectedInto(App)(Local);
    expect(warningsOf((builder) => builder.bind('x').toClass(Local))).toBe(
      'UNUSED_CONDITION (Local): Local has a condition, but no service for it to apply to. ' +
        'Name one in @Injectable({ as }), and add() the class.',
    );
  });

  test('one class bound as two singletons', () => {
    expect(warningsOf((builder) => builder.add(Pool).bind('x').toClass(Pool))).toMatchInlineSnapshot(
      `"DUPLICATE_SINGLETON (Pool,Pool): Pool is bound as 2 separate singletons. If they should be one, bind it once and use toExisting()."`,
    );
    expect(warningsOf((builder) => builder.add(service('One', [], { ...SINGLETON, as: ['x', 'y'] })))).toBe('');
  });

  test('a disposable transient', () => {
    expect(warningsOf((builder) => builder.add(service('Socket', [], { log: [] })))).toMatchInlineSnapshot(
      `"DISPOSABLE_TRANSIENT (Socket): transient Socket is disposable, so each instance is kept until its scope or container ends. Resolve it in a scope or through owned(), or make it scoped."`,
    );
    expect(warningsOf((builder) => bindTo(builder, 'A').onDispose(() => {}))).toMatch(/^DISPOSABLE_TRANSIENT/);
    expect(
      warningsOf((builder) =>
        bindTo(builder, 'A')
          .onDispose(() => {})
          .scoped(),
      ),
    ).toBe('');
  });

  test('an unused with()', () => {
    expect(warningsOf((builder) => bindTo(builder, 'A').with('y', value(1)))).toMatchInlineSnapshot(
      `"UNUSED_SUBSTITUTE (A): A has with(y), but never asks for y without a key. with() reaches only a binding's own dependencies."`,
    );
    expect(
      warningsOf((builder) =>
        builder
          .bind('a')
          .toClass(service('A', [lazy('y')]))
          .with('y', value(1)),
      ),
    ).toBe('');
  });

  test("a condition that a parent's class meets is used, seen from a child", () => {
    const parent = createContainer((builder) => bindTo(builder.add(App), 'Old'));
    expect(parent.createChild((builder) => bindTo(builder, 'New').whenInjectedInto(App)).inspect().warnings).toEqual(
      [],
    );
  });
});

describe('a query', () => {
  const fast = Symbol('fast');
  const wiring: Wiring = (builder) => [
    bindTo(builder, 'Plain'),
    bindTo(builder, 'Special').whenInjectedInto(App),
    bindTo(builder, 'Keyed').named('a', fast),
  ];
  const base = inspect(wiring);
  const x = base.services.indexOf('x');

  test.each([
    [{}, 'only Plain'],
    [{ consumer: base.classes.indexOf('App') }, 'whenInjectedInto Special'],
    [{ key: 'a' }, 'key Keyed'],
    [{ key: base.bindings[2]!.keys[1] }, 'key Keyed'],
    [{ key: 'b' }, 'fault'],
  ])('%j is answered with %s, and keeps the indexes', (details, expected) => {
    const answer = createContainer(wiring).inspect({ service: x, ...details });
    expect(answer.edges.filter(({ query }) => query).map((edge) => show(answer, edge).split(',')[0])).toEqual([
      expected,
    ]);
    expect(answer.faults).toHaveLength(expected === 'fault' ? 1 : 0);
    expect(answer.bindings).toEqual(base.bindings);
  });

  test('with indexes from elsewhere is refused', () => {
    expect(errorOf(() => inspect(wiring, { service: 99 })).message).toMatchInlineSnapshot(`
     "INVALID_BINDING: service 99 is not in this wiring.
        Give inspect() indexes into its own services and classes."
    `);
    expect(errorOf(() => inspect(wiring, { service: x, consumer: 99 })).code).toBe('INVALID_BINDING');
  });
});
