import { consumer, factory, fromScope, lazy, owned, strategies, type Builder } from 'keywire';
import { createContainer, errorOf } from '../support/container.js';
import { fail, faultCodes, rejectionOf, SCOPED, service, settle, shape, SINGLETON } from '../support/stand-ins.js';

const Unit = service('Unit', [], SCOPED);

describe('lazy', () => {
  test.each([{}, undefined])('resolves on its first call and remembers %p', (result) => {
    const create = jest.fn(() => result);
    const container = createContainer((builder) => builder.bind('x').toFactory([], create));
    const handle = container.get(lazy('x'));
    expect(create).not.toHaveBeenCalled();
    expect([handle(), handle()]).toEqual([result, result]);
    expect(create).toHaveBeenCalledTimes(1);
    container.get(lazy('x'))();
    expect(create).toHaveBeenCalledTimes(2);
  });

  test('does not remember a failure', () => {
    let tries = 0;
    const handle = createContainer().get(lazy(service('Flaky', [], { onNew: () => ++tries === 1 && fail('once') })));
    expect(errorOf(handle).message).toMatchInlineSnapshot(`
     "CONSTRUCTION_FAILED: constructing Flaky failed: once
        The original error is in \`cause\`."
    `);
    expect(shape(handle())).toBe('Flaky');
  });

  test('gives an async service only once that is ready', async () => {
    const Db = service('Db', [], { ...SINGLETON, onInit: settle });
    const container = createContainer();
    const handle = container.get(lazy(Db));
    expect(errorOf(handle).code).toBe('ASYNC_REQUIRED');
    expect(await container.getAsync(Db)).toBe(handle());
  });
});

test('factory resolves on each call, with the lifetime of the service and in the scope of its holder', () => {
  const container = createContainer();
  const Holder = service('Holder', [factory(service('Job', [Unit]))]);
  const scope = container.createScope();
  const make = scope.get(Holder).dep;
  container.createScope().get(Holder).dep();
  expect(make()).not.toBe(make());
  expect(make().dep).toBe(scope.get(Unit));
});

test('strategies constructs only what is picked, in the scope that owns the handle', () => {
  const onNew = jest.fn();
  const scope = createContainer((builder) => {
    builder.bind('x').toExisting(Unit).named('a');
    builder
      .bind('x')
      .toClass(service('Other', [], { onNew }))
      .named('b');
  }).createScope();
  expect(scope.get(strategies('x')).get('a')).toBe(scope.get(Unit));
  expect(onNew).not.toHaveBeenCalled();
});

test.each([lazy, factory, owned])('what is behind %p is checked at build', (via: any) => {
  expect(faultCodes((builder) => builder.add(service('Holder', [via('absent')])))).toEqual(['MISSING_BINDING']);
});

describe('owned', () => {
  test("resolves in a nested scope, which inherits the holder's scope values", () => {
    const scope = createContainer((builder) => builder.bind('user').toScopeValue())
      .createScope()
      .set('user', 'ann');
    const { deps } = scope.get(owned(service('Job', [Unit, Unit, 'user']))).value;
    expect(deps[0]).toBe(deps[1]);
    expect(deps[0]).not.toBe(scope.get(Unit));
    expect(deps[2]).toBe('ann');
  });

  test.each(['dispose', Symbol.dispose, Symbol.asyncDispose])('%p releases that scope alone, once', async (end) => {
    const log: string[] = [];
    const Job = service('Job', [service('Tx', [], { ...SCOPED, log }), service('Pool', [], { ...SINGLETON, log })], {
      log,
    });
    const container = createContainer();
    const handle: any = container.get(owned(Job));
    await handle[end]();
    await handle[end]();
    expect(log).toEqual(['Job', 'Tx']);
    await container.dispose();
    expect(log).toEqual(['Job', 'Tx', 'Pool']);
  });

  test('that its holder forgot ends with the enclosing scope', async () => {
    const log: string[] = [];
    const scope = createContainer().createScope();
    scope.get(owned(service('Job', [], { log })));
    await scope.dispose();
    expect(log).toEqual(['Job']);
  });

  test.each(['onNew', 'onInit'])('that fails in %s disposes its scope at once', async (when) => {
    const log: string[] = [];
    const traits = when === 'onNew' ? { onNew: () => fail('no') } : { onInit: async () => fail('no') };
    const Job = service('Job', [service('Tx', [], { ...SCOPED, log })], traits);
    expect((await rejectionOf(createContainer().getAsync(owned(Job)))).code).toBe('CONSTRUCTION_FAILED');
    expect(log).toEqual(['Tx']);
  });

  test('that is refused as async leaves nothing behind', async () => {
    const log: string[] = [];
    const Job = service('Job', [], { log, onInit: settle });
    expect(errorOf(() => createContainer().get(owned(Job))).code).toBe('ASYNC_REQUIRED');
    await settle().then(settle);
    expect(log).toEqual(['Job']);
  });
});

describe('fromScope', () => {
  function setUp(dependency: any, wiring: (builder: Builder) => unknown = () => {}) {
    const current: { scope?: any } = {};
    const Holder = service('Holder', [fromScope(dependency, () => current.scope)], SINGLETON);
    const container = createContainer((builder) => wiring(builder.add(Holder)));
    return { container, current, fetch: container.get(Holder).dep };
  }

  test('lets a singleton reach whichever scope is current', () => {
    const { container, current, fetch } = setUp(Unit);
    for (const scope of [container.createScope(), container.createScope(), container.createChild([]).createScope()]) {
      current.scope = scope;
      expect(fetch()).toBe(scope.get(Unit));
    }
  });

  test('is checked at build', () => {
    expect(errorOf(() => setUp('absent'))).toMatchObject({ faults: [{ code: 'MISSING_BINDING' }] });
  });

  test("keeps its consumer, also in a child's scope", () => {
    const { container, current, fetch } = setUp(service('Logger', [consumer()]));
    for (const owner of [container, container.createChild([])]) {
      current.scope = owner.createScope();
      expect(shape(fetch())).toBe('Logger(class Holder)');
    }
  });

  test('refuses a disposed scope', async () => {
    const { container, current, fetch } = setUp(Unit);
    current.scope = container.createScope();
    await current.scope.dispose();
    expect(errorOf(fetch).code).toBe('DISPOSED');
  });

  test('says so when there is no current scope', () => {
    expect(errorOf(setUp(Unit).fetch).code).toBe('SCOPE_REQUIRED');
  });
});
