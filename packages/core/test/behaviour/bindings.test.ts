import {
  all,
  Inject,
  Injectable,
  lazy,
  named,
  Named,
  optional,
  Strategy,
  token,
  value,
  WhenInjectedInto,
  type Builder,
  type Module,
} from 'keywire';
import { createContainer, errorOf, faultsOf } from '../support/container.js';

const Reader = token<object>('Reader');
const Writer = token<object>('Writer');
const Setting = token<unknown>('Setting');

@Injectable()
class Fresh {}
@Injectable({ as: [Reader, Writer], lifetime: 'singleton' })
@Strategy(Setting, 'disk')
class Disk {}

class Pool {
  constructor(readonly url: string) {}
}

@Injectable()
class Holder {
  @Inject(Setting) field: unknown = 'initialiser';
  constructor(@Inject(Setting) readonly parameter: unknown) {}
}

describe('lifetimes', () => {
  test('classes and factories are transient by default, also within one graph', () => {
    const container = createContainer((b) => b.bind(Setting).toFactory([], () => ({})));
    expect(container.get(Fresh)).not.toBe(container.get(Fresh));
    const { field, parameter } = container.get(Holder);
    expect(field).not.toBe(parameter);
  });

  test("toClass and toSelf start from the class's lifetime, which the binding may change", () => {
    const container = createContainer((b) => {
      b.bind(Disk).toSelf();
      b.bind(Reader).toClass(Disk);
      b.bind(Writer).toClass(Disk).transient();
      b.bind(Fresh).toSelf().singleton();
    });
    const isShared = (id: any) => container.get(id) === container.get(id);
    expect([Disk, Reader, Writer, Fresh].map(isShared)).toEqual([true, true, false, true]);
  });

  test('containers share nothing, even from one module', () => {
    const module = (b: Builder) => b.add(Disk);
    expect(createContainer(module).get(Disk)).not.toBe(createContainer(module).get(Disk));
    expect(createContainer().has(Reader)).toBe(false);
  });
});

describe('add', () => {
  test('an @Injectable class is bound to itself without it, but not to its services', () => {
    const container = createContainer();
    expect(container.get(Disk)).toBe(container.get(Disk));
    expect([Disk, Reader, Pool].map((id) => container.has(id))).toEqual([true, false, false]);
    expect(errorOf(() => container.get(Pool)).code).toBe('MISSING_BINDING');
  });

  test('binds each service in `as` and @Strategy to one shared instance', () => {
    const container = createContainer((b) => b.add(Disk));
    const instances = [Reader, Writer, named(Setting, 'disk'), Disk].map((id) => container.get<unknown>(id));
    expect([...new Set(instances)]).toStrictEqual([new Disk()]);
  });

  test('class decorators work in any order', () => {
    @Named('a')
    @Injectable({ as: Reader, lifetime: 'singleton' })
    @Strategy(Writer, 'w')
    class First {}
    @Strategy(Writer, 'x')
    @Injectable({ as: Reader, lifetime: 'singleton' })
    @Named('b')
    class Second {}
    const container = createContainer((b) => b.add(First, Second));
    expect([container.get(named(Reader, 'a')), container.get(named(Reader, 'b'))]).toStrictEqual([
      new First(),
      new Second(),
    ]);
    expect(container.get(named(Writer, 'w'))).toBe(container.get(First));
    expect(container.get(named(Writer, 'x'))).toBe(container.get(Second));
  });

  test('keys and conditions apply to the services, not to a plain get of the class', () => {
    @Injectable({ as: Reader })
    @Named('tape')
    class Tape {}
    @Injectable({ as: Writer })
    @WhenInjectedInto(Holder)
    class Punch {}
    const container = createContainer((b) => b.add(Tape, Punch));
    expect([container.get(Tape), container.get(Punch)]).toStrictEqual([new Tape(), new Punch()]);
    expect([container.has(Reader), container.has(Writer), container.has(Tape, 'tape')]).toEqual([false, false, false]);
  });

  test.each([true, false])('with no `as`, @Named gives the class itself its keys too (added: %p)', (isAdded) => {
    @Injectable({ lifetime: 'singleton' })
    @Named('a')
    @Named('b')
    class Tape {}
    const container = createContainer((b) => isAdded && b.add(Tape));
    expect(container.get(named(Tape, 'a'))).toBe(container.get(Tape));
    expect(container.get(named(Tape, 'b'))).toBe(container.get(Tape));
  });

  test('a class added twice, or a service listed twice, counts once', () => {
    @Injectable({ as: [Setting, Setting] })
    class Twice {}
    const container = createContainer([(b) => b.add(Twice, Twice), (b) => b.add(Twice).scan({ Twice, Alias: Twice })]);
    expect(container.get(all(Setting))).toStrictEqual([new Twice()]);
  });

  test('scan adds the decorated exports and passes over the rest', () => {
    class Heir extends Disk {}
    const namespace = { default: Disk, Heir, Pool, Reader, nothing: null, helper: () => {}, limit: 3 };
    const container = createContainer((b) => b.scan(namespace, {}));
    expect(container.get(all(Reader))).toStrictEqual([new Disk()]);
    expect([container.has(Heir), container.has(Pool)]).toEqual([false, false]);
  });

  test.each<[string, Module[]]>([
    ['before', [(b) => b.bind(Disk).toValue(['stand-in']), (b) => b.add(Disk)]],
    ['after', [(b) => b.add(Disk), (b) => b.bind(Disk).toValue(['stand-in'])]],
  ])('bind(C) %s add(C) replaces the self binding, and its services follow', (_, modules) => {
    const container = createContainer(modules);
    expect([container.get(Disk), container.get(Reader), ...container.get(all(Disk))]).toEqual(
      Array(3).fill(['stand-in']),
    );
  });

  test('a keyed bind(C) replaces the implicit self binding, but not an added one', () => {
    const keyed = (b: Builder) => b.bind(Fresh).toSelf().named('a');
    expect(createContainer(keyed).has(Fresh)).toBe(false);
    expect(createContainer([keyed, (b) => b.add(Fresh)]).has(Fresh)).toBe(true);
  });
});

describe('modules', () => {
  test('one used twice, or by itself, runs once', () => {
    const shared: Module = jest.fn((b) => b.use(shared).bind(Setting).toValue(1));
    expect(createContainer([shared, (b) => b.use(shared, shared), shared]).get(Setting)).toBe(1);
    expect(shared).toHaveBeenCalledTimes(1);
  });

  test('useLast sees what later modules bind', () => {
    const last = (b: Builder) =>
      b.bind('seen').toValue([b.has(Reader), b.has(Setting, 'disk'), b.has(Pool), b.keysOf(Setting)]);
    expect(createContainer([(b) => b.useLast(last), (b) => b.add(Disk)]).get('seen')).toEqual([
      true,
      true,
      false,
      ['disk'],
    ]);
  });

  test('what one throws arrives as it is', () => {
    const error = new Error('no settings file');
    const module = () => {
      throw error;
    };
    expect(errorOf(() => createContainer(module))).toBe(error);
  });
});

describe('instances', () => {
  test('one class bound twice has two, with their own arguments', () => {
    const container = createContainer((b) => {
      b.bind(Reader)
        .toClass(Pool, [value('replica')])
        .singleton();
      b.bind(Writer)
        .toClass(Pool, [value('main')])
        .singleton();
    });
    expect([container.get(Reader), container.get(Writer)]).toEqual([{ url: 'replica' }, { url: 'main' }]);
  });

  test('toClass does not share with the self binding, and toExisting does, through a chain', () => {
    const container = createContainer((b) => {
      b.bind(Reader).toClass(Disk);
      b.bind(Setting).toExisting(Writer);
      b.bind(Writer).toExisting(Disk);
    });
    expect(container.get(Reader)).not.toBe(container.get(Disk));
    expect(container.get(Setting)).toBe(container.get(Disk));
  });

  test('an alias of a transient is transient, and may point at a key of its own service', () => {
    const container = createContainer((b) => {
      b.bind(Reader).toClass(Fresh).named('a');
      b.bind(Reader).toExisting(named(Reader, 'a'));
    });
    expect(container.get(Reader)).toBeInstanceOf(Fresh);
    expect(container.get(Reader)).not.toBe(container.get(Reader));
  });

  test('a factory gets its deps in order, and nothing else', () => {
    const create = jest.fn();
    createContainer((b) => b.bind(Setting).toFactory([Fresh, optional(Reader), value(3)], create)).get(Setting);
    expect(create.mock.calls).toStrictEqual([[new Fresh(), undefined, 3]]);
  });
});

describe('values', () => {
  test.each([null, undefined, 0, -0, NaN, false, ''])('%p is injected, and cached like any other', async (constant) => {
    const create = jest.fn(() => constant);
    for (const module of [
      (b: Builder) => b.bind(Setting).toValue(constant),
      (b: Builder) => b.bind(Setting).toFactory([], create).singleton(),
    ]) {
      const container = createContainer(module);
      expect({ ...container.get(Holder) }).toStrictEqual({ field: constant, parameter: constant });
      expect(await container.getAsync(Setting)).toBe(constant);
      expect(container.get(all(Setting))).toStrictEqual([constant]);
    }
    expect(create).toHaveBeenCalledTimes(1);
  });

  const refuse = () => {
    throw new Error('touched');
  };
  describe.each<[string, () => unknown]>([
    ['a promise', () => Promise.resolve('inside')],
    ['a thenable', () => ({ then: refuse })],
    ['a proxy that answers everything', () => new Proxy({}, { get: () => refuse })],
    ['a proxy that refuses every read', () => new Proxy({}, { get: refuse })],
    ['a class', () => Pool],
    ['a request', () => all(Reader)],
  ])('%s reaches its consumers untouched', (_, make) => {
    test.each<[string, (b: Builder, thing: unknown) => unknown]>([
      ['toValue', (b, thing) => b.bind(Setting).toValue(thing)],
      ['toFactory', (b, thing) => b.bind(Setting).toFactory([], () => thing)],
      [
        'a singleton toFactory',
        (b, thing) =>
          b
            .bind(Setting)
            .toFactory([], () => thing)
            .singleton(),
      ],
    ])('from %s', async (_, bind) => {
      const thing = make();
      const container = createContainer((b) => {
        bind(b, thing);
        b.bind('slow').toAsyncFactory([], async () => 1);
        b.bind('beside slow').toFactory([Setting, 'slow'], (setting) => [setting]);
      });
      const [besideSlow] = await container.getAsync('beside slow');
      const { field, parameter } = await container.getAsync(Holder);
      const received = [besideSlow, field, parameter, container.get(Setting), container.get(all(Setting))[0]];
      expect(received.map((each) => each === thing)).toEqual(Array(5).fill(true));
    });
  });

  test('each value() in a get gives its own constant', () => {
    const container = createContainer();
    expect([1, 2].map((n) => [container.get(value(n)), container.get(lazy(value(n)))()])).toEqual([
      [1, 1],
      [2, 2],
    ]);
  });
});

describe('keys', () => {
  test('compare as in a Map', () => {
    const keys = [
      0,
      '0',
      false,
      'false',
      '',
      '__proto__',
      'constructor',
      NaN,
      'a',
      'A',
      Symbol('a'),
      Symbol('a'),
      Pool,
      'Pool',
    ];
    const container = createContainer((b) => keys.forEach((key, index) => b.bind(Setting).toValue(index).named(key)));
    expect(keys.map((key) => container.get(named(Setting, key)))).toEqual([...keys.keys()]);
    expect(container.get(named(Setting, -0))).toBe(0);
    expect([container.has(Setting, 'toString'), container.has(Setting)]).toEqual([false, false]);
  });

  test('of one binding share its instance', () => {
    const container = createContainer((b) => b.bind(Reader).toClass(Disk).named('a', 'b').named('c'));
    expect(new Set(['a', 'b', 'c'].map((key) => container.get(named(Reader, key)))).size).toBe(1);
  });

  test('pass through normalizeKey when bound, asked for and rebound', () => {
    const Currency = token<string>('Currency', { normalizeKey: (key) => String(key).toLowerCase() });
    const euro = (b: Builder) => b.bind(Currency).toValue('euro').named('EUR', 'eur');
    expect(createContainer(euro).get(named(Currency, 'Eur'))).toBe('euro');
    expect(createContainer(euro).has(Currency, 'eUR')).toBe(true);
    expect(createContainer([euro, (b) => b.rebind(Currency, 'Eur').toValue('new')]).get(all(Currency))).toEqual([
      'new',
    ]);
  });
});

describe('rebind', () => {
  const settings = (b: Builder) => {
    b.bind(Setting).toValue('plain');
    b.bind(Setting).toValue('ab').named('a', 'b');
  };

  test('drops every earlier binding, and no later one', () => {
    const container = createContainer([
      settings,
      (b) => b.rebind(Setting).toValue('new'),
      (b) => b.bind(Setting).toValue('later').named('z'),
    ]);
    expect(container.get(all(Setting))).toEqual(['new', 'later']);
  });

  test('with a key, replaces only that key', () => {
    const container = createContainer([settings, (b) => b.rebind(Setting, 'a').toValue('new')]);
    expect([Setting, named(Setting, 'a'), named(Setting, 'b')].map((id) => container.get(id))).toEqual([
      'plain',
      'new',
      'ab',
    ]);
  });

  test("leaves a class's other services, and binds what was not bound", () => {
    const container = createContainer((b) => {
      b.add(Disk).rebind(Reader).toClass(Fresh);
      b.rebind('new').toValue(1);
    });
    expect([container.get(Reader), container.get(Writer), container.get('new')]).toStrictEqual([
      new Fresh(),
      new Disk(),
      1,
    ]);
  });

  test('what it dropped is not checked', () => {
    @Injectable({ as: Reader, deps: [Setting] })
    class Remote {}
    const container = createContainer((b) => b.add(Remote).rebind(Reader).toClass(Fresh));
    expect(container.get(Reader)).toBeInstanceOf(Fresh);
  });
});

describe('with', () => {
  test("replaces the binding's own requests, in fields too, and nobody else's", () => {
    const container = createContainer((b) => {
      b.bind(Setting).toValue('usual');
      b.bind(Setting).toValue('keyed').named('a');
      b.bind('holder').toClass(Holder).with(Setting, named(Setting, 'a'));
      b.bind('list')
        .toFactory([Setting, lazy(Setting), optional(Setting), named(Setting, 'a'), Holder], (a, later, ...rest) => [
          a,
          later(),
          ...rest,
        ])
        .with(Setting, value('special'));
    });
    expect(container.get('holder')).toEqual({ field: 'keyed', parameter: 'keyed' });
    expect(container.get('list')).toEqual([
      'special',
      'special',
      'special',
      'keyed',
      { field: 'usual', parameter: 'usual' },
    ]);
  });

  test('can swap two services', () => {
    const container = createContainer((b) => {
      b.bind('left').toValue('L');
      b.bind('right').toValue('R');
      b.bind('pair')
        .toFactory(['left', 'right'], (x, y) => x + y)
        .with('left', 'right')
        .with('right', 'left');
    });
    expect(container.get('pair')).toBe('RL');
  });

  test('needs no binding for what it replaces, but one for the replacement', () => {
    expect(faultsOf((b) => b.bind(Holder).toSelf().with(Setting, Reader))).toMatchObject([
      { code: 'MISSING_BINDING', path: ['Holder', 'Reader'] },
    ]);
  });
});

describe('a built container never changes', () => {
  test.each<[string, (kept: any) => unknown]>([
    ['bind', ({ builder }) => builder.bind(Reader)],
    ['rebind', ({ builder }) => builder.rebind(Setting)],
    ['add', ({ builder }) => builder.add(Disk)],
    ['scan', ({ builder }) => builder.scan({ Disk })],
    ['use', ({ builder }) => builder.use(() => {})],
    ['decorate', ({ builder }) => builder.decorate(Setting, Holder)],
    ['named', ({ options }) => options.named('a')],
    ['singleton', ({ options }) => options.singleton()],
    ['with', ({ options }) => options.with(Reader, Writer)],
  ])('a late %s is INVALID_BINDING', (_, use) => {
    let kept: unknown;
    const container = createContainer((builder) => (kept = { builder, options: builder.bind(Setting).toValue(1) }));
    expect(errorOf(() => use(kept)).code).toBe('INVALID_BINDING');
    expect(container.get(Setting)).toBe(1);
  });

  test('when a deps list is changed afterwards', () => {
    const deps: [any] = [value('first')];
    const container = createContainer((b) => b.bind(Pool).toClass(Pool, deps));
    deps[0] = value('second');
    expect(container.get(Pool).url).toBe('first');
  });
});

test('a binding without a target is INVALID_BINDING, once, used or not', () => {
  expect(faultsOf((b) => b.bind(Setting))).toMatchObject([{ code: 'INVALID_BINDING' }]);
  expect(faultsOf((b) => b.add(Holder).bind(Setting))).toMatchObject([{ code: 'INVALID_BINDING' }]);
});
