import {
  all,
  dependenciesOf,
  factory,
  forward,
  Inject,
  Injectable,
  lazy,
  named,
  Named,
  optional,
  owned,
  PostConstruct,
  strategies,
  token,
  value,
  type Builder,
} from 'keywire';
import { createContainer, errorOf, faultsOf } from '../support/container.js';

@Injectable()
class Clock {}
@Injectable()
class AtomicClock extends Clock {}

const Region = token<string>('Region');
const Absent = token<string>('Absent');

function regions(builder: Builder) {
  builder.bind(Region).toValue('anywhere');
  builder.bind(Region).toValue('Europe').named('eu');
  builder.bind(Region).toValue('America').named('us');
}

describe("a constructor parameter's dependency", () => {
  test('is its emitted type, all the way down', () => {
    @Injectable()
    class Timer {
      constructor(readonly clock: Clock) {}
    }
    @Injectable()
    class Job {
      constructor(
        readonly timer: Timer,
        readonly clock: AtomicClock,
      ) {}
    }
    expect(createContainer().get(Job)).toStrictEqual(new Job(new Timer(new Clock()), new AtomicClock()));
  });

  test('comes from @Inject before the emitted type, which a bare @Inject() leaves in force', () => {
    @Injectable()
    class Timer {
      constructor(
        @Inject(AtomicClock) readonly exact: Clock,
        @Inject() readonly rough: Clock,
      ) {}
    }
    expect(createContainer().get(Timer)).toStrictEqual(new Timer(new AtomicClock(), new Clock()));
  });

  test("comes from the class's deps before @Inject, and from toClass's before those", () => {
    @Injectable({ deps: [value('class')] })
    class Label {
      constructor(@Inject(value('parameter')) readonly text: string) {}
    }
    expect(createContainer().get(Label).text).toBe('class');
    expect(createContainer((b) => b.bind(Label).toClass(Label, [value('binding')])).get(Label).text).toBe('binding');
  });

  test('falls back on the next source where a list is too short', () => {
    @Injectable({ deps: [value('listed')] as any })
    class Timer {
      constructor(
        readonly label: string,
        @Inject(Region) readonly region: string,
        readonly clock: Clock,
      ) {}
    }
    expect(createContainer(regions).get(Timer)).toStrictEqual(new Timer('listed', 'anywhere', new Clock()));
  });

  test('may be a string or a symbol', () => {
    const port = Symbol('port');
    @Injectable()
    class Server {
      constructor(
        @Inject('port') readonly text: number,
        @Inject(port) readonly symbol: number,
        @Inject('') readonly empty: number,
      ) {}
    }
    const container = createContainer((b) => {
      b.bind('port').toValue(1);
      b.bind(port).toValue(2);
      b.bind('').toValue(3);
    });
    expect(container.get(Server)).toEqual({ text: 1, symbol: 2, empty: 3 });
  });

  test('may be named before it is defined, through forward() at any depth', () => {
    @Injectable()
    class Early {
      constructor(
        @Inject(forward(() => Late)) readonly plain: unknown,
        @Inject(all(forward(() => Late))) readonly many: unknown,
        @Inject(forward(() => optional(forward(() => Late)))) readonly nested: unknown,
      ) {}
    }
    @Injectable()
    class Late {}
    expect(createContainer().get(Early)).toStrictEqual(new Early(new Late(), [new Late()], new Late()));
  });

  test('fills a rest parameter from a list of any length', () => {
    const numbers = Array.from({ length: 40 }, (_, index) => index);
    @Injectable({ deps: numbers.map(value) })
    class Sum {
      readonly terms: number[];
      constructor(...terms: number[]) {
        this.terms = terms;
      }
    }
    expect(createContainer().get(Sum).terms).toEqual(numbers);
  });
});

describe('@Named', () => {
  test('narrows @Inject in either order, on parameters, fields and method parameters', () => {
    @Injectable()
    class Atlas {
      @Named('eu') @Inject(Region) c!: string;
      @Inject(Region) @Named('us') d!: string;
      rest: string[] = [];
      constructor(
        @Named('eu') @Inject(Region) readonly a: string,
        @Inject(Region) @Named('us') readonly b: string,
      ) {}
      @Inject()
      open(@Named('eu') @Inject(Region) e: string, @Inject(Region) @Named('us') f: string) {
        this.rest = [e, f];
      }
    }
    const { a, b, c, d, rest } = createContainer(regions).get(Atlas);
    expect([a, b, c, d, ...rest]).toEqual(['Europe', 'America', 'Europe', 'America', 'Europe', 'America']);
  });

  test('narrows an emitted type, and is reusable as a qualifier', () => {
    const Exact = Named('exact');
    @Exact
    @Injectable({ as: Clock })
    class Caesium extends Clock {}
    @Injectable()
    class Lab {
      @Exact spare!: Clock;
      constructor(
        @Exact readonly main: Clock,
        readonly wall: Clock,
      ) {}
    }
    const { main, spare, wall } = createContainer((b) => b.add(Caesium)).get(Lab);
    expect([main, spare, wall]).toStrictEqual([new Caesium(), new Caesium(), new Clock()]);
  });

  test('narrows an entry of deps', () => {
    @Injectable({ deps: [Region] })
    class Atlas {
      constructor(@Named('us') readonly region: string) {}
    }
    expect(createContainer(regions).get(Atlas).region).toBe('America');
  });

  test('reaches through optional, lazy, factory, owned and forward', () => {
    @Injectable()
    class Atlas {
      @Named('eu') @Inject(optional(Region)) present: any;
      @Named('asia') @Inject(optional(Region)) absent: any;
      @Named('eu') @Inject(lazy(Region)) later: any;
      @Named('eu') @Inject(factory(Region)) make: any;
      @Named('eu') @Inject(owned(Region)) held: any;
      @Named('eu') @Inject(lazy(factory(owned(optional(forward(() => Region)))))) nested: any;
    }
    const { present, absent, later, make, held, nested } = createContainer(regions).get(Atlas);
    expect([present, later(), make(), held.value, nested()().value]).toEqual(Array(5).fill('Europe'));
    expect(absent).toBeUndefined();
  });

  test.each([0, false, ''])('takes the key %p', (key) => {
    @Injectable()
    class Atlas {
      constructor(@Named(key) @Inject(Region) readonly region: string) {}
    }
    expect(createContainer([regions, (b) => b.bind(Region).toValue('keyed').named(key)]).get(Atlas).region).toBe(
      'keyed',
    );
  });

  test.each([
    ['all()', all(Region)],
    ['another key', named(Region, 'us')],
    ['a constant', value('x')],
  ])('is not dropped silently from %s', (_, request: any) => {
    @Injectable()
    class Atlas {
      constructor(@Named('eu') @Inject(request) region: unknown) {}
    }
    expect(faultsOf([regions, (b) => b.add(Atlas)])).toMatchObject([{ code: 'INVALID_BINDING' }]);
  });
});

describe('a type that names no service', () => {
  function typed(type: unknown) {
    @Injectable()
    class Report {
      constructor(readonly input: unknown) {}
    }
    Reflect.defineMetadata('design:paramtypes', [type], Report);
    return Report;
  }

  test.each([Object, Function, String, Number, Boolean, Symbol, BigInt, Array, Promise, undefined])(
    'is UNKNOWN_PARAMETER: %p',
    (type) => {
      expect(faultsOf((b) => b.add(typed(type)))).toMatchObject([{ code: 'UNKNOWN_PARAMETER', path: ['Report'] }]);
    },
  );

  test('is not injected even where that type is bound', () => {
    const Report = typed(String);
    expect(errorOf(() => createContainer((b) => b.bind<unknown>(String).toValue('x')).get(Report)).code).toBe(
      'UNKNOWN_PARAMETER',
    );
  });

  test('leaves a default in force, while a class with a default is still injected', () => {
    @Injectable()
    class Retry {
      constructor(
        readonly times: number = 3,
        readonly clock: Clock = new AtomicClock(),
        readonly tags: string[] = ['x'],
      ) {}
    }
    expect(createContainer().get(Retry)).toStrictEqual(new Retry(3, new Clock(), ['x']));
  });

  test('is a fault on a parameter that is only marked with a question mark', () => {
    @Injectable()
    class Retry {
      constructor(readonly times?: number) {}
    }
    expect(faultsOf((b) => b.add(Retry))).toMatchObject([{ code: 'UNKNOWN_PARAMETER' }]);
  });

  test('is a fault on a field and on a method parameter', () => {
    @Injectable()
    class Report {
      @Inject() title!: string;
      @Inject()
      setPages(pages: number) {}
    }
    expect(faultsOf((b) => b.add(Report)).map(({ code }) => code)).toEqual(['UNKNOWN_PARAMETER', 'UNKNOWN_PARAMETER']);
  });

  test('@Inject(undefined) is no bare @Inject(), whatever type or default there is', () => {
    @Injectable()
    class Timer {
      @Inject(undefined as any) spare!: Clock;
      constructor(@Inject(undefined as any) a: Clock, @Inject(undefined as any) b: Clock = new Clock()) {}
    }
    expect(faultsOf((b) => b.add(Timer)).map(({ code }) => code)).toEqual(Array(3).fill('UNKNOWN_PARAMETER'));
  });
});

describe('members', () => {
  test('the order is constructor, fields, methods, @PostConstruct, however they are written', () => {
    const steps: string[] = [];
    @Injectable()
    class Widget {
      @PostConstruct()
      ready() {
        steps.push('ready');
      }
      @Inject()
      attach(clock: Clock, @Inject(Region) region: string) {
        steps.push(`method ${clock.constructor.name} ${region}`);
      }
      @Inject(Region)
      set region(region: string) {
        steps.push(`field ${region}`);
      }
      constructor() {
        steps.push('constructor');
      }
    }
    createContainer(regions).get(Widget);
    expect(steps).toEqual(['constructor', 'field anywhere', 'method Clock anywhere', 'ready']);
  });

  test('a method with no parameters is called once, and a default stays in force', () => {
    @Injectable()
    class Widget {
      calls: unknown[] = [];
      @Inject()
      bare() {
        this.calls.push('bare');
      }
      @Inject()
      size(width: number = 80) {
        this.calls.push(width);
      }
    }
    expect(createContainer().get(Widget).calls).toEqual(['bare', 80]);
  });

  test('may have symbols and odd strings as names', () => {
    const hidden = Symbol('hidden');
    @Injectable()
    class Widget {
      @Inject(Region) [hidden]!: string;
      @Inject(Region) 'a"b`\n${c}'!: string;
      @Inject(Region) 0!: string;
    }
    expect({ ...createContainer(regions).get(Widget) }).toEqual({
      [hidden]: 'anywhere',
      'a"b`\n${c}': 'anywhere',
      0: 'anywhere',
    });
  });

  test('an absent optional leaves initialisers and defaults in force, and a present one replaces them', () => {
    @Injectable()
    class Greeting {
      @Inject(optional(Absent)) field: string | undefined = 'initialiser';
      argument = '';
      constructor(@Inject(optional(Absent)) readonly parameter = 'default') {}
      @Inject()
      set(@Inject(optional(Absent)) argument = 'default') {
        this.argument = argument;
      }
    }
    expect(createContainer().get(Greeting)).toEqual({
      field: 'initialiser',
      parameter: 'default',
      argument: 'default',
    });
    expect(createContainer((b) => b.bind(Absent).toValue('')).get(Greeting)).toEqual({
      field: '',
      parameter: '',
      argument: '',
    });
  });

  test('are injected into the object that a constructor returns', () => {
    const standIn = {};
    @Injectable()
    class Widget {
      @Inject(Region) region!: string;
      constructor() {
        return standIn as Widget;
      }
    }
    expect(createContainer(regions).get(Widget)).toBe(standIn);
    expect(standIn).toEqual({ region: 'anywhere' });
  });
});

describe("beside someone else's class decorator", () => {
  const Subclassed = (type: any): any => class extends type {};
  const Proxied = (type: any): any => new Proxy(type, {});

  test.each([
    ['a subclass, before ours', Injectable(), Subclassed],
    ['a proxy, before ours', Injectable(), Proxied],
    ['a proxy, after ours', Proxied, Injectable()],
  ])('that puts in its place %s', (_, Outer: any, Inner: any) => {
    @Outer
    @Inner
    class Timer {
      @Inject() spare!: Clock;
      constructor(
        readonly clock: Clock,
        @Inject(Region) readonly region: string,
      ) {}
    }
    const timer = createContainer(regions).get(Timer);
    expect({ ...timer }).toStrictEqual({ clock: new Clock(), spare: new Clock(), region: 'anywhere' });
  });
});

test('classes and tokens with one name are distinct', () => {
  const make = (id: number) => {
    @Injectable()
    class Same {
      id = id;
    }
    return Same;
  };
  const tokens = [token<number>('Same'), token<number>('Same')];
  const container = createContainer((b) => tokens.forEach((each, index) => b.bind(each).toValue(index)));
  expect([container.get(make(1)).id, container.get(make(2)).id]).toEqual([1, 2]);
  expect(tokens.map((each) => container.get(each))).toEqual([0, 1]);
  expect(container.has('Same')).toBe(false);
});

test('dependenciesOf lists what a class asks for', () => {
  @Injectable()
  class Widget {
    @Inject(lazy(all(Region))) regions: unknown;
    constructor(clock: Clock, @Named('eu') @Inject(optional(Region)) region?: string) {}
    @Inject()
    size(@Inject(value(1)) width: number) {}
  }
  expect(dependenciesOf(Widget)).toEqual([
    { position: 'parameter 1', via: [], service: Clock },
    { position: 'parameter 2', via: ['optional'], service: Region, key: 'eu' },
    { position: 'field regions', via: ['lazy', 'all'], service: Region },
    { position: 'size() parameter 1', via: ['value'] },
  ]);
});

describe('a repeated get neither reads metadata nor searches bindings', () => {
  afterEach(() => jest.restoreAllMocks());

  const Source = token<object>('Source');
  const Unbound = token<object>('Unbound');

  test.each<[string, (type: any) => any]>([
    ['a class', (type) => type],
    ['a token', () => Source],
    ['all()', () => all(Source)],
    ['named()', () => named(Source, 'a')],
    ['strategies()', () => strategies(Source)],
    ['an absent optional()', () => optional(Unbound)],
    ['nested forms', (type) => optional(forward(() => type))],
  ])('%s', (_, request) => {
    @Injectable()
    class Timer {
      @Inject() spare!: Clock;
      constructor(@Inject(Clock) clock: Clock, @Inject(optional(Unbound)) absent: unknown) {}
    }
    // Decorators' facts are own properties of the class, and a search for something unbound ends at the source.
    const readFacts = jest.fn(Reflect.getOwnPropertyDescriptor);
    const search = jest.fn(() => false);
    const probes = [readFacts, search, jest.spyOn(Reflect, 'getOwnMetadata'), jest.spyOn(Reflect, 'getMetadata')];
    const Watched = new Proxy(Timer, { getOwnPropertyDescriptor: readFacts as any });
    const container = createContainer((b) => {
      b.addSource({ has: search, get: () => undefined });
      b.bind(Source).toClass(Watched);
      b.bind(Source).toClass(Watched).named('a');
    });
    container.get(request(Watched));
    const counts = () => probes.map((probe) => probe.mock.calls.length);
    const before = counts();
    expect(before.slice(0, 3)).not.toContain(0);
    for (let round = 0; round < 3; round++) container.get(request(Watched));
    container.createScope().get(request(Watched));
    expect(counts()).toEqual(before);
  });
});
