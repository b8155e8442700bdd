import {
  all,
  consumer,
  factory,
  family,
  forward,
  fromScope,
  lazy,
  named,
  optional,
  owned,
  ownKey,
  Resolver,
  sameKey,
  strategies,
  typeArgument,
  value,
} from 'keywire';
import { createContainer, errorOf, faultsOf } from '../support/container.js';
import { faultText, service, shape } from '../support/stand-ins.js';

// Every form that takes a request, around every form, in every place. Each is opened as a user would open it.

type Open = (held: any) => any;
const itself: Open = (held) => held;
const call: Open = (held) => held();

let current: Resolver;

/** `defers` forms resolve when they are called, so they cannot wait. */
const OUTER: { name: string; wrap: (inner: any) => any; open: Open; defers?: true }[] = [
  { name: 'optional', wrap: optional, open: itself },
  { name: 'forward', wrap: (inner) => forward(() => inner), open: itself },
  { name: 'owned', wrap: owned, open: (held) => held.value },
  { name: 'lazy', wrap: lazy, open: call, defers: true },
  { name: 'factory', wrap: factory, open: call, defers: true },
  {
    name: 'factory with an argument',
    wrap: (inner) => factory(inner, 'argument'),
    open: (held) => held(1),
    defers: true,
  },
  { name: 'fromScope', wrap: (inner) => fromScope(inner, () => current), open: call, defers: true },
];

class Entity {}
const Subject = family<(entity: any) => any>('Subject');
const LEAF = 'Leaf(class Holder, here)';
const INNER: [name: string, request: any, open: Open, expected: string][] = [
  ['a service', 'plain', itself, LEAF],
  ['a scope value', 'user', itself, 'ann'],
  ['named', named('keyed', 'key'), itself, LEAF],
  ['sameKey', sameKey('keyed'), itself, LEAF],
  ['all', all('keyed'), itself, `[${LEAF}]`],
  ['strategies', strategies('keyed'), (menu) => menu.getAsync('key'), LEAF],
  ['value', value('constant'), itself, 'constant'],
  ['ownKey', ownKey(), itself, 'key'],
  ['consumer', consumer(), itself, 'class App'],
  ['typeArgument', typeArgument(), itself, 'class Entity'],
];

describe.each(['a scope', "a child's nested scope"])('in %s', (place) => {
  function setUp(request: any, Leaf: any) {
    const App = service('App', [named(Subject(Entity), 'key')]);
    const root = createContainer((builder) => {
      builder
        .bind(Subject)
        .toClass(service('Holder', [request]))
        .named('key');
      builder.add(App).bind('plain').toClass(Leaf);
      builder.bind('keyed').toClass(Leaf).named('key');
      builder.bind('user').toScopeValue();
      builder.bind('place').toValue(place === 'a scope' ? 'here' : 'parent');
    });
    if (place === 'a scope') current = root.createScope().set('user', 'ann');
    else
      current = root
        .createChild((builder) => builder.bind('place').toValue('here'))
        .createScope()
        .set('user', 'ann')
        .createScope();
    return App;
  }

  describe.each(OUTER)('$name', (outer) => {
    test.each(OUTER)('around $name, around each other form', async (middle) => {
      for (const mode of ['get', 'getAsync', 'async leaf']) {
        for (const [name, request, open, expected] of INNER) {
          const isAsync = mode === 'async leaf';
          const Leaf = service('Leaf', [consumer(), 'place'], isAsync ? { onInit: async () => {} } : {});
          const App = setUp(outer.wrap(middle.wrap(request)), Leaf);
          const app = mode === 'get' ? current.get(App) : await current.getAsync(App);
          const result = await Promise.resolve(app.dep.dep)
            .then(outer.open)
            .then(middle.open)
            .then(open)
            .then(shape, (error) => error.code ?? error);
          const cannotWait =
            isAsync && (outer.defers || middle.defers) && expected.includes(LEAF) && name !== 'strategies';
          expect([mode, name, result]).toEqual([mode, name, cannotWait ? 'ASYNC_REQUIRED' : expected]);
        }
      }
    });
  });
});

describe.each(OUTER)('$name', ({ wrap, open }) => {
  beforeEach(() => (current = createContainer()));

  test('around an absent optional gives undefined', () => {
    expect(open(current.get(wrap(optional('absent'))))).toBeUndefined();
  });

  test('of something absent is itself absent when optional', () => {
    expect(current.get(optional(wrap('absent')))).toBeUndefined();
  });

  test('of something present and faulty is a fault, though optional', () => {
    expect(errorOf(() => current.get(optional(wrap(service('Needy', ['absent']))))).code).toBe('MISSING_BINDING');
  });
});

describe('a form where only a service has a meaning is refused', () => {
  const TAKES_SERVICE: [string, (inner: any) => any][] = [
    ['named', (inner) => named(inner, 'key')],
    ['all', all],
    ['strategies', strategies],
    ['sameKey', sameKey],
    ['factory', (inner) => factory('plain', inner)],
  ];
  const forms = [
    ...OUTER.filter(({ name }) => name !== 'forward').map(({ wrap }) => wrap('plain')),
    ...INNER.slice(2).map(([, request]) => request),
  ];

  test.each(TAKES_SERVICE)('in %s', (name, wrap) => {
    for (const form of forms) {
      const refusal = { code: 'INVALID_BINDING', message: expect.stringContaining(`where ${name}() takes a service`) };
      expect(faultsOf((builder) => builder.add(service('Holder', [wrap(form)])))).toMatchObject([refusal]);
      expect(errorOf(() => createContainer().get(wrap(form)))).toMatchObject(refusal);
    }
  });

  test('with the place and a remedy', () => {
    expect(faultText((builder) => builder.add(service('Holder', [all(lazy('x') as any)])))).toMatchInlineSnapshot(`
     "INVALID_BINDING: parameter 1 of Holder asks for lazy() where all() takes a service.
        Holder (parameter 1)
        Put a class or a token there."
    `);
  });

  test('but forward is at home there', () => {
    const container = createContainer((builder) => builder.bind('x').toValue(1).named('key'));
    const later = forward(() => 'x');
    expect([
      container.get(all(later)),
      container.get(named(later, 'key')),
      container.get(strategies(later)).keys(),
    ]).toEqual([[1], 1, ['key']]);
  });
});
