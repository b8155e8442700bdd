import { createTestContainer, mock } from '@keywire/testing';
import { all, family, Inject, Injectable, named, strategies, Strategy, token } from 'keywire';

const Gateway = token<any>('Gateway');
const Shipping = token<any>('Shipping', { normalizeKey: (key) => String(key).toLowerCase() });

@Injectable()
class BankGateway {}
@Strategy(Shipping, 'air')
class Air {}
@Strategy(Shipping, 'sea')
class Sea {}
@Injectable({ lifetime: 'singleton' })
class Checkout {
  constructor(@Inject(Gateway) readonly gateway) {}
}

const app = (builder) => builder.add(Air, Sea, Checkout).bind(Gateway).toClass(BankGateway);
const overriding = (overrides, modules: any = app) => createTestContainer(modules, overrides);

describe('an override', () => {
  test('reaches singletons, and no other container', () => {
    const gateway = mock(Gateway);
    expect(overriding((override) => override(Gateway).toValue(gateway)).get(Checkout).gateway).toBe(gateway);
    expect(createTestContainer(app).get(Checkout).gateway).toBeInstanceOf(BankGateway);
  });

  test('takes the options of a binding', async () => {
    const released: unknown[] = [];
    const container = overriding((override) =>
      override(Gateway)
        .toAsyncFactory([], async () => 'fake')
        .singleton()
        .onDispose((gateway) => released.push(gateway)),
    );
    await container.start();
    await container.dispose();
    expect(released).toEqual(['fake']);
  });

  test('by key leaves the other keys, and follows normalizeKey', () => {
    const shipping = overriding((override) => override(Shipping, 'AIR').toValue('fake')).get(strategies(Shipping));
    expect([shipping.get('air'), shipping.get('sea')]).toEqual(['fake', expect.any(Sea)]);
  });

  test('of a whole service answers for each of its keys, and is listed once', () => {
    const container = overriding((override) => override(Shipping).toValue('fake'));
    const answers = [Shipping, named(Shipping, 'air'), named(Shipping, 'sea'), all(Shipping)];
    expect(answers.map((request) => container.get<any>(request))).toEqual(['fake', 'fake', 'fake', ['fake']]);
  });

  test('of a service and one of its keys combine in either order', () => {
    const both = [
      (override) => override(Shipping).toValue('any'),
      (override) => override(Shipping, 'air').toValue('air'),
    ];
    for (const overrides of [both, both.toReversed()]) {
      const container = overriding(overrides);
      const answers = [Shipping, named(Shipping, 'air'), named(Shipping, 'sea')];
      expect(answers.map((request) => container.get(request))).toEqual(['any', 'air', 'any']);
    }
  });

  test('stated twice gives a list, and is ambiguous for a single request', () => {
    const twice = (service) => (override) => ['a', 'b'].forEach((each) => override(service).toValue(each));
    expect(overriding(twice(Shipping)).get(all(Shipping))).toEqual(['a', 'b']);
    expect(() => overriding(twice(Gateway))).toThrow('AMBIGUOUS_BINDING');
  });

  test('comes after modules that postpone themselves', () => {
    const late = (builder) => builder.bind('late').toValue('real').override();
    const modules = [(builder) => builder.useLast((again) => again.useLast(late))];
    expect(overriding((override) => override('late').toValue('fake'), modules).get('late')).toBe('fake');
  });

  test('replaces an implicit class, and an added class under its services', () => {
    const container = overriding((override) => override(Air).toValue('fake'));
    expect(container.get(named(Shipping, 'air'))).toBe('fake');
    expect(overriding((override) => override(BankGateway).toValue('fake'), []).get(BankGateway)).toBe('fake');
  });

  test('replaces a family, or one member', () => {
    const Repository = family<any>('Repository');
    const modules = (builder) => builder.bind(Repository).toValue('real');
    const read = (container) => [container.get(Repository(Air)), container.get(Repository(Sea))];
    expect(read(overriding((override) => override(Repository).toValue('fake'), modules))).toEqual(['fake', 'fake']);
    expect(read(overriding((override) => override(Repository(Air)).toValue('fake'), modules))).toEqual([
      'fake',
      'real',
    ]);
  });

  test('stays inside the wrappers of the app', () => {
    const container = overriding(
      (override) => override(Gateway).toValue('fake'),
      [app, (builder) => builder.decorate(Gateway, Checkout)],
    );
    expect(container.get(Gateway).gateway).toBe('fake');
  });

  test('frees the app from what the replaced binding needed', () => {
    const modules = (builder) => builder.bind(Gateway).toFactory(['secret'], () => 'real');
    expect(overriding((override) => override(Gateway).toValue('fake'), modules).get(Gateway)).toBe('fake');
  });
});

test.each<[string, any, string | RegExp]>([
  [
    'a near name',
    (override) => override('Gatway').toValue(1),
    /override\(Gatway\) matches no binding[^]*mean Gateway\?/,
  ],
  ['a twin token', (override) => override(token('Gateway')).toValue(1), 'Another service is also named Gateway'],
  ['an unknown key', (override) => override(Shipping, 'rail').toValue(1), 'Shipping has the keys "air", "sea".'],
  ['a key where there is none', (override) => override(Gateway, 'x').toValue(1), 'Gateway has no keys'],
  ['the class behind a token', (override) => override(BankGateway).toValue(1), 'Write override(Gateway).'],
  ['a request form', (override) => override(named(Shipping, 'air')), 'Name the service itself'],
  ['undefined', (override) => override(undefined), 'import cycle'],
  ['no target', (override) => override(Gateway), /Gateway/],
  ['an unknown method', (override) => override(Gateway).useValue(1), 'override(Gateway) has no method useValue()'],
  ['an async function', async () => {}, 'returned a promise'],
  ['an object', {}, 'overrides must be a function'],
])('refuses %s', (_, overrides, message) => {
  expect(() => overriding(overrides)).toThrow(message);
  expect(() => overriding(overrides)).toThrow('INVALID_BINDING');
});

test('refuses an override that comes too late', () => {
  let kept;
  overriding((override) => (kept = override));
  expect(() => kept(Gateway)).toThrow('after its function returned');
});
