import { all, factory, forward, lazy, optional, owned, Resolver, strategies, value, type Builder } from 'keywire';
import { createContainer, errorOf, faultsOf } from '../support/container.js';
import { fail, faultCodes, faultText, rejectionOf, SCOPED, service, SINGLETON } from '../support/stand-ins.js';

const Unit = service('Unit', [], SCOPED);

test.each([
  ['transient', 4],
  ['scoped', 2],
  ['singleton', 1],
] as const)('two gets in each of two scopes make, when %s, %d instances', (lifetime, count) => {
  const Thing = service('Thing', [], { lifetime });
  const container = createContainer();
  const scopes = [container.createScope(), container.createScope()];
  expect(new Set(scopes.flatMap((scope) => [scope.get(Thing), scope.get(Thing)])).size).toBe(count);
});

test('a singleton sees its container, whichever scope asked first', () => {
  const Cache = service('Cache', [Resolver, service('Helper', [Resolver])], SINGLETON);
  const container = createContainer();
  const { deps } = container.createScope().get(Cache);
  expect(deps[0]).toBe(container);
  expect(deps[1].dep).toBe(container);
});

test('containers share no singleton', () => {
  const Cache = service('Cache', [], SINGLETON);
  expect(createContainer().get(Cache)).not.toBe(createContainer().get(Cache));
});

describe.each(['singleton', 'scoped'] as const)('a %s', (lifetime) => {
  test.each([null, undefined, 0, false, ''])('that is %p is made once', async (result) => {
    const create = jest.fn(() => result);
    const scope = createContainer((builder) => builder.bind('x').toFactory([], create)[lifetime]()).createScope();
    expect([scope.get('x'), scope.get('x'), await scope.getAsync('x')]).toEqual([result, result, result]);
    expect(create).toHaveBeenCalledTimes(1);
  });

  test('whose constructor threw is tried again', () => {
    let tries = 0;
    const Flaky = service('Flaky', [], { lifetime, onNew: () => ++tries === 1 && fail('once') });
    const scope = createContainer().createScope();
    expect(errorOf(() => scope.get(Flaky)).code).toBe('CONSTRUCTION_FAILED');
    expect(scope.get(Flaky)).toBe(scope.get(Flaky));
    expect(tries).toBe(2);
  });
});

describe('captive dependencies', () => {
  test.each([
    ['directly', (id: any) => id],
    ['through transients', (id: any) => service('A', [service('B', [id])])],
    ['through optional', optional],
    ['through lazy', lazy],
    ['through factory', factory],
    ['through all', all],
    ['through strategies', strategies],
  ])('a singleton may not reach a scoped service %s', (_, via: any) => {
    const wiring = (builder: Builder) => {
      builder.add(service('Cache', [via('unit')], SINGLETON));
      builder.bind('unit').toClass(Unit);
      builder.bind('unit').toExisting(Unit).named('key');
    };
    expect(new Set(faultCodes(wiring))).toEqual(new Set(['CAPTIVE_DEPENDENCY']));
  });

  test('the message gives the way and a remedy', () => {
    const Cache = service('Cache', [service('Repo', [Unit])], SINGLETON);
    expect(faultText((builder) => builder.add(Cache))).toMatchInlineSnapshot(`
     "CAPTIVE_DEPENDENCY: singleton Cache would keep scoped Unit alive after its scope ends.
        Cache (parameter 1) → Repo (parameter 1) → Unit
        Make Cache scoped, or inject factory(owned(Repo))."
    `);
  });

  test('a singleton may not reach a scope value, even an optional one', () => {
    const Cache = service('Cache', [optional('user')], SINGLETON);
    expect(faultText((builder) => builder.add(Cache).bind('user').toScopeValue())).toMatchInlineSnapshot(`
     "CAPTIVE_DEPENDENCY: singleton Cache would keep scope value user alive after its scope ends.
        Cache (parameter 1) → user
        Make Cache scoped, or pass user to its methods."
    `);
  });

  test('a singleton first seen in a get is refused each time, also in a scope', () => {
    const Cache = service('Cache', [Unit], SINGLETON);
    const scope = createContainer().createScope();
    expect([1, 2].map(() => errorOf(() => scope.get(Cache)).code)).toEqual(Array(2).fill('CAPTIVE_DEPENDENCY'));
  });

  test('only the nearest singleton is blamed', () => {
    const Outer = service('Outer', [service('Inner', [Unit], SINGLETON)], SINGLETON);
    expect(faultsOf((builder) => builder.add(Outer))).toMatchObject([
      { message: expect.stringContaining('singleton Inner') },
    ]);
  });

  test('a singleton may hold a transient, and run units of work through factory(owned())', () => {
    const Worker = service('Worker', [factory(owned(Unit)), service('Helper')], SINGLETON);
    const { dep: begin } = createContainer((builder) => builder.add(Worker)).get(Worker);
    expect(begin().value).toBeInstanceOf(Unit);
    expect(begin().value).not.toBe(begin().value);
  });
});

describe('cycles', () => {
  function ring(via: (next: any) => any, traits = {}) {
    const A: any = service('A', [via(forward(() => B))], traits);
    const B: any = service('B', [A], SINGLETON);
    return { A, B, wiring: (builder: Builder) => builder.add(A, B) };
  }

  test('are refused at build', () => {
    expect(faultText(ring((next) => next).wiring)).toMatchInlineSnapshot(`
     "CIRCULAR_DEPENDENCY: A depends on itself.
        A (parameter 1) → B (parameter 1) → A
        Move the shared part into a service of its own, or inject one of these through lazy()."
    `);
  });

  test.each([optional, owned, all])('are not broken by %p', (via: any) => {
    expect(faultCodes(ring(via).wiring)).toEqual(['CIRCULAR_DEPENDENCY']);
  });

  test.each([lazy, factory])('are broken by %p', (via: any) => {
    const { B, wiring } = ring(via);
    const b = createContainer(wiring).get(B);
    expect(b.dep.dep()).toBe(b);
  });

  test('are broken by strategies', () => {
    const Router = service('Router', [strategies('page')], SINGLETON);
    const container = createContainer((builder) =>
      builder
        .bind('page')
        .toClass(service('Home', [Router]))
        .named('/'),
    );
    expect(container.get(Router).dep.get('/').dep).toBe(container.get(Router));
  });

  test('re-entering a shared service under construction is an error, each time', async () => {
    const { B, wiring } = ring(lazy, { onNew: (self: any) => self.dep() });
    const container = createContainer(wiring);
    expect(errorOf(() => container.get(B)).message).toMatchInlineSnapshot(`
     "CIRCULAR_DEPENDENCY: B is asked for while it is being constructed.
        B (parameter 1) → A → B
        Call the lazy(), factory() or resolver that leads back to it only after construction."
    `);
    expect((await rejectionOf(container.getAsync(B))).code).toBe('CIRCULAR_DEPENDENCY');
  });
});

test('a built-in conversion serves as a factory', () => {
  const container = createContainer((builder) =>
    builder
      .bind('port')
      .toFactory([value('80')], Number)
      .singleton(),
  );
  expect(container.get('port')).toBe(80);
});
