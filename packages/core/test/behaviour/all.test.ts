import { all, Inject, Injectable, lazy, named, optional, Strategy, token, type Builder } from 'keywire';
import { createContainer, faultsOf } from '../support/container.js';

const Check = token<any>('Check');

test('gives every binding, keyed or not, once each, by registration', () => {
  const container = createContainer((b) => {
    b.bind(Check).toValue('keyed').named('z', 'a');
    b.bind(Check).toValue('plain');
    b.bind(Check)
      .toFactory([], () => 'by input')
      .appliesTo(() => false);
    b.bind(Check).toValue('plain').primary();
    b.bind(Check).toValue('same key').named('a');
  });
  expect(container.get(all(Check))).toEqual(['keyed', 'plain', 'by input', 'plain', 'same key']);
});

test('sorts by order, which is 0 unless stated, then by registration', () => {
  const orders = [10, Infinity, 0, undefined, 2, -Infinity, 0, -0.5, Infinity];
  const container = createContainer((b) =>
    orders.forEach((order, index) => {
      const options = b.bind(Check).toValue(index);
      if (order !== undefined) options.order(order);
    }),
  );
  expect(container.get(all(Check))).toEqual([5, 7, 2, 3, 6, 4, 0, 1, 8]);
});

test("takes order from decorators, where a strategy's own beats its class's", () => {
  @Injectable({ as: Check, order: 2 })
  class Last {}
  @Strategy(Check, 'a')
  @Strategy(Check, 'b')
  @Injectable({ as: Check, order: 1 })
  class Middle {}
  @Injectable({ order: 3 })
  @Strategy(Check, { keys: ['c'], order: 0 })
  class First {}
  expect(createContainer((b) => b.add(Last, Middle, First)).get(all(Check))).toStrictEqual([
    new First(),
    new Middle(),
    new Last(),
  ]);
});

test('gives only those whose conditions hold, beside those with none', () => {
  @Injectable()
  class Audit {
    @Inject(all(Check)) checks!: unknown[];
  }
  const container = createContainer((b) => {
    b.bind(Check).toValue('audit').whenInjectedInto(Audit);
    b.bind(Check).toValue('always');
    b.bind(Check)
      .toValue('never')
      .whenInjectedInto(class Other {});
  });
  expect(container.get(Audit).checks).toEqual(['audit', 'always']);
  expect(container.get(all(Check))).toEqual(['always']);
});

test('leaves out fallbacks, selectors and aliases to its own keys', () => {
  const container = createContainer((b) => {
    b.bind(Check).toValue('fallback').fallback();
    b.bind(Check).toValue('a').named('a');
    b.bind(Check).toStrategy([], () => 'a');
    b.bind(Check).toExisting(named(Check, 'a')).named('old name');
    b.bind(Check).toExisting('other');
    b.bind('other').toValue('other');
  });
  expect(container.get(all(Check))).toEqual(['a', 'other']);
});

describe.each(['transient', 'singleton'] as const)('a %s composite', (lifetime) => {
  @Injectable({ as: Check, primary: true, lifetime })
  class Composite {
    constructor(
      @Inject(all(Check)) readonly parts: unknown[],
      @Inject(lazy(all(Check))) readonly later: () => unknown[],
    ) {}
  }
  const wiring = (b: Builder) => {
    b.bind(Check).toValue('a');
    b.add(Composite).bind(Check).toValue('b');
  };

  test.each([Check, Composite])('gets the others, not itself, when asked for as $name', (id) => {
    const { parts, later } = createContainer(wiring).get(id);
    expect([parts, later()]).toEqual([
      ['a', 'b'],
      ['a', 'b'],
    ]);
  });

  test("is part of anyone else's list", () => {
    expect(createContainer(wiring).get(all(Check))).toEqual(['a', expect.any(Composite), 'b']);
  });
});

test('a factory can be a composite too, but two composites are a cycle', () => {
  const sum = (b: Builder) =>
    b
      .bind(Check)
      .toFactory([all(Check)], (parts) => parts.join('+'))
      .primary();
  expect(createContainer([sum, (b) => [1, 2].forEach((n) => b.bind(Check).toValue(n))]).get(Check)).toBe('1+2');
  expect(faultsOf([sum, (b) => sum(b)])).toMatchObject([{ code: 'CIRCULAR_DEPENDENCY' }]);
});

test('none gives an empty array, also when optional', () => {
  expect([all(Check), optional(all(Check))].map((request) => createContainer().get(request))).toEqual([[], []]);
});

test('an @Injectable class is its own one binding', () => {
  @Injectable()
  class Lone {}
  expect(createContainer().get(all(Lone))).toStrictEqual([new Lone()]);
});

test.each([[[]], [[1]], [[[1, 2], [3]]]])('changing the array affects nobody else: %j', (values) => {
  const container = createContainer((b) => values.forEach((each) => b.bind(Check).toValue(each)));
  container.get(all(Check)).push('intruder');
  container.get(all(Check)).reverse();
  expect(container.get(all(Check))).toEqual(values);
});

test('each member keeps its lifetime', () => {
  const container = createContainer((b) => {
    b.bind(Check)
      .toFactory([], () => ({}))
      .singleton()
      .named('a');
    b.bind(Check).toFactory([], () => ({}));
  });
  const [shared, fresh] = container.get(all(Check));
  expect(shared).toBe(container.get(named(Check, 'a')));
  expect(fresh).not.toBe(container.get(all(Check))[1]);
});
