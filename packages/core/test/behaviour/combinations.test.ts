import {
  all,
  factory,
  family,
  forward,
  fromScope,
  Inject,
  lazy,
  named,
  optional,
  ownKey,
  Resolver,
  sameKey,
  strategies,
  Strategy,
  typeArgument,
  type Builder,
} from 'keywire';
import { createContainer, errorOf, faultsOf } from '../support/container.js';
import { fail, faultCodes, rejectionOf, service, shape, SINGLETON } from '../support/stand-ins.js';

class User {}
class Order {}

describe('a factory parameter that is first seen late', () => {
  const Job = service('Job', ['name']);

  test("reaches plans that a child already has, also through a parent's fromScope", () => {
    const Holder = service('Holder', [fromScope(Job, () => child.createScope())]);
    const Maker = service('Maker', [factory(Holder, 'name')], SINGLETON);
    const parent = createContainer((builder) => builder.add(Maker).bind('name').toValue('default'));
    const child = parent.createChild([]);
    child.get(Job);
    expect(parent.get(Maker).dep('first').dep().dep).toBe('first');
    expect(child.get(factory(Job, 'name'))('second').dep).toBe('second');
  });

  test('still counts after planning threw', () => {
    const container = createContainer((builder) => {
      builder.addSource({ has: () => fail('not up yet'), get() {} });
      builder.add(Job).bind('name').toValue('default');
    });
    expect(() => container.get(factory('elsewhere', 'name'))).toThrow('not up yet');
    expect(container.get(factory(Job, 'name'))('given').dep).toBe('given');
  });
});

describe('sameKey in a fallback', () => {
  const passingOn = (builder: Builder, dependency: any) =>
    builder
      .bind('carrier')
      .toFactory([dependency], (found) => found)
      .fallback();

  test('takes no plain binding for a key, not even an implicit one', () => {
    const container = createContainer((builder) => passingOn(builder, optional(sameKey(service('Rates')))));
    expect(container.get(named('carrier', 'unknown'))).toBeUndefined();
  });

  test('is a plain request under select, and so takes a factory argument', () => {
    const container = createContainer((builder) => {
      passingOn(builder, sameKey('rates'));
      builder.bind('rates').toValue('default');
    });
    expect(
      container
        .get(factory(strategies('carrier'), 'rates'))('given')
        .select(1),
    ).toBe('given');
  });

  test('minds a tie among plain bindings only when it has no key', () => {
    const container = createContainer((builder) => {
      passingOn(builder, sameKey('rates'));
      builder.bind('rates').toValue('keyed').named('a');
      for (const member of [1, 2]) builder.bind('rates').toValue(member);
    });
    expect(container.get(named('carrier', 'a'))).toBe('keyed');
    expect(errorOf(() => container.get(strategies('carrier')).select(1)).code).toBe('AMBIGUOUS_BINDING');
  });
});

describe('a child', () => {
  test("hides the parent's key from select and all, whatever kind of binding takes it", () => {
    const parent = createContainer((builder) =>
      builder
        .bind('x')
        .toValue('parent')
        .named('a')
        .appliesTo(() => true),
    );
    const keyed = parent.createChild((builder) => builder.bind('x').toValue('child').named('a'));
    expect(keyed.get(strategies('x')).selectAll(1)).toEqual([]);
    const fallback = parent.createChild((builder) => builder.bind('x').toValue('child').named('a').fallback());
    expect(fallback.get(all('x'))).toEqual([]);
  });

  test("leaves the root's implicit binding alone when it binds a key of that class", () => {
    const Pool = service('Pool', [], SINGLETON);
    const parent = createContainer();
    expect(parent.createChild((builder) => builder.bind(Pool).toSelf().named('spare')).get(Pool)).toBe(
      parent.get(Pool),
    );
  });

  test('adds nothing to what its parent starts', async () => {
    const onNew = jest.fn();
    const parent = createContainer();
    parent.createChild((builder) => builder.add(service('App', [service('Pool', [], { ...SINGLETON, onNew })])));
    await parent.start();
    expect(onNew).not.toHaveBeenCalled();
  });
});

test('start() includes a singleton that was first seen in a get', async () => {
  const Pool = service('Pool', ['url'], SINGLETON);
  const container = createContainer((builder) => builder.bind('url').toAsyncFactory([], async () => 'db'));
  expect(errorOf(() => container.get(Pool)).code).toBe('ASYNC_REQUIRED');
  await container.start();
  expect(container.get(Pool).dep).toBe('db');
});

describe('an alias within one service is wrapped and listed once', () => {
  test('when it gives a key to the plain binding', () => {
    const container = createContainer((builder) => {
      builder
        .decorate('x', service('Logged', ['x']))
        .bind('x')
        .toValue(1);
      builder.bind('x').toExisting('x').named('default');
    });
    expect(shape([container.get(named('x', 'default')), container.get(all('x'))])).toBe('[Logged(1), [Logged(1)]]');
  });

  test('in a family', () => {
    const Repository = family('Repository');
    const container = createContainer((builder) => {
      builder
        .decorate(Repository, service('Logged', [Repository]))
        .bind(Repository)
        .toValue(1)
        .named('a');
      builder.bind(Repository).toExisting(named(Repository, 'a'));
    });
    expect(shape(container.get(Repository(User)))).toBe('Logged(1)');
  });

  test('when a wrapper names both keys', () => {
    const container = createContainer((builder) => {
      builder
        .decorate('x', service('Logged', ['x']), { keys: ['a', 'b'] })
        .bind('x')
        .toValue(1)
        .named('a');
      builder.bind('x').toExisting(named('x', 'a')).named('b');
    });
    expect(shape(container.get(named('x', 'b')))).toBe('Logged(1)');
  });
});

describe('a family', () => {
  const Repository = family('Repository');

  test('tells its wrapper each member of a class that serves two', () => {
    const Both = service('Both', [], { as: [Repository(User), Repository(Order)] });
    const Logged = service('Logged', [Repository, typeArgument()]);
    const container = createContainer((builder) => builder.add(Both).decorate(Repository, Logged));
    expect([User, Order].map((type) => container.get<any>(Repository(type)).deps[1])).toEqual([User, Order]);
  });

  test('gives typeArgument() to a class added for one member', () => {
    const Users = service('Users', [typeArgument()], { as: Repository(User) });
    expect(createContainer((builder) => builder.add(Users)).get<any>(Repository(User)).dep).toBe(User);
  });

  test('is not changed by builder.has()', () => {
    const container = createContainer((builder) => {
      builder
        .bind(Repository)
        .toClass(service('Sql', [ownKey()]))
        .named('a')
        .singleton();
      builder.has(Repository(User));
    });
    expect(container.get<any>(named(Repository(User), 'a')).dep).toBe('a');
  });

  test('can be a scope value', () => {
    const scope = createContainer((builder) => builder.bind(Repository).toScopeValue()).createScope();
    expect(scope.set(Repository(User), 1).get(Repository(User))).toBe(1);
  });

  test("is in all() where a member's own binding does not hold", () => {
    const container = createContainer((builder) => {
      builder.bind(Repository).toValue('generic');
      builder.bind(Repository(User)).toValue('special').whenInjectedInto(Order);
    });
    expect(container.get(all(Repository(User)))).toEqual(['generic']);
  });
});

describe('an added class', () => {
  const Smtp = service('Smtp', [], { as: 'mailer' });
  const rebound = (bind: (target: any) => void) => createContainer((builder) => bind(builder.add(Smtp).rebind(Smtp)));

  test('takes its services along to an alias, a scope value or an argument', () => {
    expect(shape(rebound((target) => target.toExisting(service('Fake'))).get('mailer'))).toBe('Fake');
    expect(
      rebound((target) => target.toScopeValue())
        .createScope()
        .set(Smtp, 1)
        .get('mailer'),
    ).toBe(1);
    expect(rebound((target) => target.toArgument()).get(factory('mailer', Smtp))(2)).toBe(2);
  });

  test('may be an alias of its own service', () => {
    expect(shape(rebound((target) => target.toExisting('mailer')).get(Smtp))).toBe('Smtp');
  });

  test('is bound once when it is a strategy of itself', () => {
    const Base = service('Base');
    Strategy(Base, 'base')(Base);
    const container = createContainer((builder) => builder.add(Base));
    expect(shape([container.get(all(Base)), container.get(named(Base, 'base'))])).toBe('[[Base], Base]');
  });
});

describe('a composite does not contain itself', () => {
  test('behind an alias', () => {
    const container = createContainer((builder) => {
      builder.bind('x').toValue(1);
      builder
        .bind('x')
        .toExisting(service('Every', [all('x')]))
        .primary();
    });
    expect(shape(container.get('x'))).toBe('Every([1])');
  });

  test('when a child adds it again', () => {
    const Every = service('Every', [all('x')], { as: 'x', primary: true });
    const parent = createContainer((builder) => builder.add(Every).bind('x').toValue(1));
    expect(shape(parent.createChild((builder) => builder.add(Every)).get('x'))).toBe('Every([1])');
  });
});

describe('checks', () => {
  test("an unconsumed transient's fault does not depend on unrelated conditions", () => {
    const Admin = service('Admin');
    expect(
      faultCodes((builder) => {
        builder.add(Admin, service('Page', [service('Query', ['db'])]), service('Other', [optional('y')]));
        builder.bind('db').toValue(1).whenWithin(Admin);
        builder.bind('y').toValue(1).whenWithin(User);
      }),
    ).toEqual(['MISSING_BINDING']);
  });

  test('injectInto refuses a whenWithin that a singleton blocks', () => {
    class Page {}
    Inject(service('Cache', ['db'], SINGLETON))(Page.prototype, 'cache');
    const container = createContainer((builder) => {
      builder.bind('db').toValue('default');
      builder.bind('db').toValue('for pages').whenWithin(Page);
    });
    expect(errorOf(() => container.injectInto(new Page())).code).toBe('INVALID_BINDING');
  });

  test('a wrapper on an implicit class is checked at build', () => {
    const Store = service('Store');
    expect(faultCodes((builder) => builder.decorate(Store, service('Logged', [Store, 'log'])))).toEqual([
      'MISSING_BINDING',
    ]);
  });

  test('a forward() that throws in a get is explained', () => {
    expect(errorOf(() => createContainer().get(forward(() => fail('too early')))).code).toBe('UNKNOWN_PARAMETER');
  });

  test('near misses are sought for the first hundred faults only', () => {
    const ids = Array.from({ length: 101 }, (_, index) => `service ${index}`);
    const faults = faultsOf((builder) => builder.add(service('App', ids)));
    expect(faults.map(({ message }) => message.endsWith('Bind it.')).indexOf(true)).toBe(100);
  });
});

describe('re-entry after an await is an error, not a hang', () => {
  test("through a transient helper's Resolver", async () => {
    const container = createContainer((builder) => {
      builder
        .bind('pool')
        .toFactory(['socket'], (socket) => socket)
        .singleton();
      builder.bind('socket').toAsyncFactory([service('Helper', [Resolver])], async (helper) => {
        await null;
        return helper.dep.getAsync('pool');
      });
    });
    expect((await rejectionOf(container.getAsync('pool'))).code).toBe('CIRCULAR_DEPENDENCY');
  });

  test('through a handle got from the Resolver', async () => {
    const connect = async (resolver: Resolver) => {
      const stores = resolver.get(strategies('store'));
      await null;
      return stores.getAsync('sql');
    };
    const container = createContainer((builder) => {
      builder.bind('pool').toAsyncFactory([Resolver], connect).singleton();
      builder.bind('store').toExisting('pool').named('sql');
    });
    expect((await rejectionOf(container.getAsync('pool'))).code).toBe('CIRCULAR_DEPENDENCY');
  });
});

describe('disposal', () => {
  test('puts a singleton before one that it fetched through fromScope', async () => {
    const log: string[] = [];
    const container = createContainer();
    const Pool = service('Pool', [], { ...SINGLETON, log });
    container.get(service('Holder', [fromScope(Pool, () => container.createScope())], { ...SINGLETON, log })).dep();
    await container.dispose();
    expect(log).toEqual(['Holder', 'Pool']);
  });

  test('keeps its order for what a fetch built before it failed', async () => {
    const log: string[] = [];
    const Early = service('Early', [], { log });
    const Late = service('Late', [service('Pool', [], { ...SINGLETON, log })], { log });
    const Broken = service('Broken', [Early, Late], { onNew: () => fail('no') });
    const container = createContainer();
    expect(container.get(lazy(Broken))).toThrow('no');
    container.get(service('Holder', [lazy(Early)], { log })).dep();
    await container.dispose();
    expect(log.filter((name) => name === 'Late' || name === 'Pool')).toEqual(['Late', 'Pool']);
  });

  test('in a cycle, puts the service that got the other in its constructor first', async () => {
    const log: string[] = [];
    const container = createContainer((builder) => {
      builder.bind('bus').toClass(service('Bus', [lazy('listener'), lazy('socket')], { ...SINGLETON, log }));
      builder.bind('listener').toClass(service('Listener', ['bus'], { ...SINGLETON, log }));
      builder.bind('socket').toClass(service('Socket', [], { ...SINGLETON, log }));
    });
    for (const fetch of container.get('bus').deps) fetch();
    await container.dispose();
    expect(log).toEqual(['Listener', 'Bus', 'Socket']);
  });

  test('puts what a shared service made for itself, and that uses it, before all of that service', async () => {
    const log: string[] = [];
    const container = createContainer((builder) => {
      builder
        .bind('pool')
        .toClass(service('Pool', [factory('job'), service('Socket', [], { log })], { ...SINGLETON, log }));
      builder.bind('job').toClass(service('Job', ['pool'], { log }));
    });
    container.get('pool').dep();
    await container.dispose();
    expect(log).toEqual(['Job', 'Pool', 'Socket']);
  });

  test("spares a source's object that a factory hands on", async () => {
    const log: string[] = [];
    const Legacy = service('Legacy', [], { log });
    const container = createContainer((builder) => {
      builder.addSource({ has: (id) => id === 'legacy', get: () => new Legacy() });
      builder.bind('x').toFactory([lazy('legacy')], (get) => get());
    });
    expect(container.get('x')).toBeInstanceOf(Legacy);
    await container.dispose();
    expect(log).toEqual([]);
  });

  test('goes on after more failures than fit in one call', async () => {
    const failure = new Error('stuck');
    const container = createContainer((builder) =>
      builder
        .bind('x')
        .toFactory([], () => 1)
        .onDispose(() => {
          throw failure;
        }),
    );
    const scope = container.createScope();
    for (let count = 0; count < 150_000; count++) scope.get('x');
    expect((await container.dispose().catch((error) => error)).errors.length).toBe(150_000);
  });
});
