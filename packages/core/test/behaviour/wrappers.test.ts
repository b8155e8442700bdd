import { all, consumer, factory, named, ownKey, strategies, token, type Builder } from 'keywire';
import { createContainer } from '../support/container.js';
import { faultCodes, faultText, SCOPED, service, shape, SINGLETON } from '../support/stand-ins.js';

const Store = token<any>('Store');
const Sql = service('Sql');
const Cached = service('Cached', [Store]);
const Logged = service('Logged', [Store]);

describe('decorate', () => {
  test('puts the first call innermost, wherever the binding stands', () => {
    const container = createContainer((builder) => {
      builder.decorate(Store, Cached).bind(Store).toClass(Sql);
      builder.decorate(Store, Logged);
    });
    expect(shape(container.get(Store))).toBe('Logged(Cached(Sql))');
  });

  test.each([
    ['transient', 4],
    ['scoped', 2],
    ['singleton', 1],
  ] as const)("has the binding's lifetime: %s", (lifetime, count) => {
    const container = createContainer((builder) =>
      builder.decorate(Store, Cached).bind(Store).toClass(Sql)[lifetime](),
    );
    const stores = [container.createScope(), container.createScope()].flatMap((scope) => [
      scope.get(Store),
      scope.get(Store),
    ]);
    expect([new Set(stores).size, new Set(stores.map(({ dep }) => dep)).size]).toEqual([count, count]);
  });

  test('wraps a binding once, however it is reached', () => {
    const container = createContainer((builder) => {
      builder
        .decorate(Store, Cached)
        .bind(Store)
        .toValue('sql')
        .named('a', 'b')
        .appliesTo(() => true);
      builder.bind(Store).toStrategy([], () => 'a');
      builder.bind(Store).toExisting(named(Store, 'a')).named('alias');
    });
    const menu = container.get(strategies(Store));
    const reached = [
      container.get(Store),
      container.get(named(Store, 'b')),
      menu.get('alias'),
      menu.select(1),
      ...container.get(all(Store)),
    ];
    expect([...new Set(reached)].map(shape)).toEqual(['Cached(sql)']);
  });

  test('with keys wraps only under those', () => {
    const container = createContainer((builder) => {
      builder
        .decorate(Store, Cached, { keys: ['a'] })
        .bind(Store)
        .toClass(Sql)
        .named('a', 'b')
        .singleton();
      builder.bind(Store).toValue('plain');
    });
    const [a, b] = ['a', 'b'].map((key) => container.get(named(Store, key)));
    expect(shape([a, b, container.get(Store)])).toBe('[Cached(Sql), Sql, plain]');
    expect(a.dep).toBe(b);
  });

  test('leaves the same instance bare under its other services', () => {
    const Both = service('Both', [], { ...SINGLETON, as: [Store, 'other'] });
    const container = createContainer((builder) => builder.add(Both).decorate(Store, Cached));
    expect(new Set([container.get(Store).dep, container.get('other'), container.get(Both)]).size).toBe(1);
  });

  test('wraps a class that is bound implicitly', () => {
    expect(shape(createContainer((builder) => builder.decorate(Sql, service('Timed', [Sql]))).get(Sql))).toBe(
      'Timed(Sql)',
    );
  });

  test('hands the consumer, key and arguments on to what it wraps', () => {
    const container = createContainer((builder) => {
      builder
        .decorate(Store, service('Tagged', [Store, ownKey()]))
        .bind(Store)
        .toClass(service('Aware', [consumer(), ownKey(), 'id']))
        .fallback();
      builder.bind('id').toArgument();
    });
    const make = container.get(factory(service('App', [named(Store, 'a'), strategies(Store)]), 'id'));
    const { deps } = make(7);
    expect(shape([deps[0], deps[1].get('b')])).toBe(
      '[Tagged(Aware(class App, a, 7), a), Tagged(Aware(class App, b, 7), b)]',
    );
  });

  test('may take the inner service lazily or through a factory', () => {
    const onNew = jest.fn();
    const container = createContainer((builder) =>
      builder
        .decorate(Store, service('Retry', [factory(Store)]))
        .bind(Store)
        .toClass(service('Sql', [], { onNew })),
    );
    const { dep } = container.get(Store);
    expect(onNew).not.toHaveBeenCalled();
    expect(shape(dep())).toBe('Sql');
  });

  test('gets an async service ready, and is disposed before it', async () => {
    const log: string[] = [];
    const container = createContainer((builder) =>
      builder
        .decorate(Store, service('Outer', [Store], { log }))
        .bind(Store)
        .toAsyncFactory([], async () => new Sql())
        .singleton()
        .onDispose((inner) => log.push(shape(inner))),
    );
    await container.start();
    expect(shape(container.get(Store))).toBe('Outer(Sql)');
    await container.dispose();
    expect(log).toEqual(['Outer', 'Sql']);
  });

  test("in a child wraps the parent's singleton, which the parent never notices", () => {
    const parent = createContainer((builder) => builder.decorate(Store, Cached).bind(Store).toClass(Sql).singleton());
    const child = parent.createChild((builder) => builder.decorate(Store, Logged));
    expect(shape([child.get(Store), parent.get(Store)])).toBe('[Logged(Cached(Sql)), Cached(Sql)]');
    expect(child.get(Store).dep).toBe(parent.get(Store));
  });

  test("in a parent wraps a child's binding", () => {
    const parent = createContainer((builder) => builder.decorate(Store, Cached).bind(Store).toClass(Sql));
    expect(shape(parent.createChild((builder) => builder.bind(Store).toValue('own')).get(Store))).toBe('Cached(own)');
  });

  test('around an alias of a scoped service is not shared between scopes', () => {
    const Unit = service('Unit', [], SCOPED);
    const container = createContainer((builder) => builder.decorate(Store, Cached).bind(Store).toExisting(Unit));
    for (const scope of [container.createScope(), container.createScope()])
      expect(scope.get(Store).dep).toBe(scope.get(Unit));
  });

  test('is checked at build', () => {
    const wrappedIn = (wrapper: any) => (builder: Builder) =>
      builder.decorate(Store, wrapper).bind(Store).toClass(Sql).singleton();
    expect(faultText(wrappedIn(service('Deaf')))).toMatchInlineSnapshot(`
     "INVALID_BINDING: wrapper Deaf does not inject Store.
        Store (Deaf)
        Inject Store into it, or use rebind()."
    `);
    expect(faultText(wrappedIn(service('Audited', [Store, service('Unit', [], SCOPED)])))).toMatchInlineSnapshot(`
     "CAPTIVE_DEPENDENCY: singleton Audited would keep scoped Unit alive after its scope ends.
        Store (Audited, parameter 2) → Unit
        Make the Store that it wraps scoped, or inject factory(owned(Unit))."
    `);
    expect(faultCodes(wrappedIn(service('Loop', [Store, service('Helper', [Store])])))).toEqual([
      'CIRCULAR_DEPENDENCY',
    ]);
  });
});

describe('a composite', () => {
  const parts = (builder: Builder) => builder.add(service('A', [], { as: Store }), service('B', [], { as: Store }));

  test.each(['transient', 'singleton'] as const)('that is %s gets every binding but itself', (lifetime) => {
    const Every = service('Every', [all(Store)], { as: Store, primary: true, lifetime });
    const container = createContainer((builder) => builder.add(Every).use(parts));
    expect(shape(container.get(Store))).toBe('Every([A, B])');
    expect(shape(container.get(all(Store)))).toBe('[Every([A, B]), A, B]');
  });

  test('is wrapped like its parts', () => {
    const Every = service('Every', [all(Store)], { as: Store, primary: true });
    expect(shape(createContainer((builder) => builder.use(parts).add(Every).decorate(Store, Logged)).get(Store))).toBe(
      'Logged(Every([Logged(A), Logged(B)]))',
    );
  });

  test("may be a factory, and sees a child's parts", () => {
    const parent = createContainer((builder) =>
      builder
        .use(parts)
        .bind(Store)
        .toFactory([all(Store)], (list) => list)
        .primary(),
    );
    expect(shape(parent.createChild((builder) => builder.bind(Store).toValue('c').named('c')).get(Store))).toBe(
      '[A, B, c]',
    );
  });
});

test('a wrapper that a scan also finds is not checked as a service of its own', () => {
  const Logged = service('Logged', ['Carrier']);
  const container = createContainer((builder) => {
    builder.scan({ Logged }).decorate('Carrier', Logged);
    builder.bind('Carrier').toValue('plane').named('air');
  });
  expect(container.get(named('Carrier', 'air'))).toBeInstanceOf(Logged);
});
