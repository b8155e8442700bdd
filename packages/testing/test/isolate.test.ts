import { EventEmitter } from 'node:events';
import { inspect } from 'node:util';
import { isolate, mock } from '@keywire/testing';
import * as k from 'keywire';
import { Inject, Injectable, PostConstruct, PreDestroy, Strategy, token } from 'keywire';

const Mailer = token<any>('Mailer');
const Rate = token<number>('Rate');

@Injectable()
class Clock {
  constructor() {
    throw new Error('real code ran');
  }
  get zone(): string {
    throw new Error('real code ran');
  }
  now(): number {
    throw new Error('real code ran');
  }
  then() {
    throw new Error('real code ran');
  }
}

/** A class that keeps what it is given for these dependencies. */
function asking(...deps: any[]): any {
  @Injectable({ deps: deps as any })
  class Unit {
    got: any[];
    constructor(...got: any[]) {
      this.got = got;
    }
  }
  return Unit;
}
const isolating = (deps, options?) => isolate<any>(asking(...deps), options);

describe('isolate', () => {
  test.each(['transient', 'scoped', 'singleton'] as const)(
    'mocks parameters, fields and methods of a %s',
    (lifetime) => {
      @Injectable({ lifetime })
      class Unit {
        @Inject(Mailer) mailer;
        log;
        constructor(readonly clock: Clock) {}
        @Inject() setLog(@Inject('log') log) {
          this.log = log;
        }
      }
      const isolated = isolate(Unit);
      const { unit, mockOf } = isolated;
      expect(unit.clock).toBe(mockOf(Clock));
      expect(unit.mailer).toBe(mockOf(Mailer));
      expect(unit.log).toBe(mockOf('log'));
      expect(isolated.unit).toBe(unit);
      expect(isolate(Unit).unit.mailer).not.toBe(unit.mailer);
    },
  );

  test('reaches the mock through every form that passes it on', () => {
    const current = () => isolated.scope;
    const forms = [k.optional, k.lazy, k.factory, k.owned, k.all, (id) => k.fromScope(id, current)];
    const isolated = isolating(forms.map((form: any) => form(Clock)));
    const [present, later, make, held, list, ambient] = isolated.unit.got;
    expect(list).toHaveLength(1);
    for (const each of [present, later(), make(), held.value, list[0], ambient()]) {
      expect(each).toBe(isolated.mockOf(Clock));
    }
  });

  test('has a mock for each key, and needs no key where there is one', () => {
    const { unit, mockOf } = isolating([k.named(Mailer, 'a'), k.named(Mailer, 0), k.lazy(k.named(Clock, 'utc'))]);
    expect(unit.got[0]).toBe(mockOf(Mailer, 'a'));
    expect(unit.got[1]).toBe(mockOf(Mailer, 0));
    expect(unit.got[0]).not.toBe(unit.got[1]);
    expect(unit.got[2]()).toBe(mockOf(Clock));
    expect(() => mockOf(Mailer)).toThrow('Unit asks for Mailer with the key "a", and 0.');
  });

  test('gives strategies a mock for any key, and one for any input', async () => {
    const { unit, mockOf, dispose } = isolating([k.strategies(Mailer)]);
    expect(unit.got[0].get('smtp')).toBe(mockOf(Mailer, 'smtp'));
    expect(unit.got[0].get('ses')).not.toBe(mockOf(Mailer, 'smtp'));
    expect(unit.got[0].select({})).toBe(mockOf(Mailer));
    await dispose();
    expect(mockOf(Mailer, 'smtp')[Symbol.dispose]).not.toHaveBeenCalled();
    expect(mockOf(Mailer, 'smtp')[Symbol.asyncDispose]).not.toHaveBeenCalled();
  });

  test('lets strategies be overridden by key, or as a whole', () => {
    const byKey = isolating([k.strategies(Mailer)], {
      overrides: (override) => override(Mailer, 'ses').toValue('given'),
    });
    const [mailers] = byKey.unit.got;
    expect([mailers.keys(), mailers.find('ses')]).toEqual([['ses'], 'given']);
    expect(mailers.get('smtp')).toBe(byKey.mockOf(Mailer, 'smtp'));

    const [whole] = isolating([k.strategies(Mailer)], { overrides: (override) => override(Mailer).toValue('given') })
      .unit.got;
    expect([whole.get('any'), whole.select(1)]).toEqual(['given', 'given']);
  });

  test('gives all() the overrides of its service', () => {
    const overrides = (override) => ['a', 'b'].forEach((each) => override(Mailer).toValue(each));
    expect(isolating([k.all(Mailer)], { overrides }).unit.got).toEqual([['a', 'b']]);
  });

  test('leaves out what is absent', () => {
    const deps = [k.optional(Mailer), k.all(Mailer), k.optional(Clock), k.all(Clock)];
    expect(isolating(deps, { absent: [Mailer, Clock] }).unit.got).toEqual([undefined, [], undefined, []]);
  });

  test('lets an override see the arguments of a factory', () => {
    const deps = [k.factory(Mailer, Rate)];
    const overrides = (override) => override(Mailer).toFactory([Rate], (rate) => ({ rate }));
    expect(isolating(deps, { overrides }).unit.got[0](3)).toEqual({ rate: 3 });
    const { unit, mockOf } = isolating(deps);
    expect(unit.got[0](3)).toBe(mockOf(Mailer));
  });

  test('mocks what a real class needs in turn, whatever the order of the overrides', () => {
    const Real = asking(Clock, Rate);
    const { unit, mockOf } = isolating([Mailer], {
      overrides: [(override) => override(Rate).toValue(2), (override) => override(Mailer).toClass(Real)],
    });
    expect(unit.got[0].got[0]).toBe(mockOf(Clock));
    expect(unit.got[0].got[1]).toBe(2);
    expect(
      isolating([Real], { overrides: (override) => override(Real).toSelf().scoped() }).unit.got[0].got,
    ).toHaveLength(2);
  });

  test('mocks what a deps list or an alias asks for', () => {
    class Real {
      @Inject('log') log;
      constructor(readonly clock) {}
    }
    const { unit, mockOf } = isolating([Mailer, 'alias'], {
      overrides(override) {
        override(Mailer).toClass(Real, [Clock]);
        override('alias').toExisting(Clock);
      },
    });
    expect(unit.got[0].log).toBe(mockOf('log'));
    expect(unit.got[0].clock).toBe(mockOf(Clock));
    expect(unit.got[1]).toBe(mockOf(Clock));
  });

  test('mocks a class that asks for its own kind', () => {
    @Injectable()
    class Tree {
      constructor(@Inject(k.factory(k.forward(() => Tree))) readonly child) {}
    }
    const { unit, mockOf } = isolate(Tree);
    expect(unit.child()).toBe(mockOf(Tree));
  });

  test('supplies the context, with or without options', () => {
    const Repository = k.family<any>('Repository');
    const deps = [k.consumer(), k.ownKey(), k.typeArgument(), k.sameKey(Mailer), Repository, k.Resolver, k.value(1)];
    expect(isolating(deps).unit.got.slice(0, 3)).toEqual([undefined, 'Unit', Object]);

    const { unit, mockOf, scope } = isolating(deps, { consumerName: 'Orders', key: 'eu', typeArgument: Date });
    const [consumer, key, argument, mailer, repository, resolver, constant] = unit.got;
    expect([consumer.name, key, argument, constant]).toEqual(['Orders', 'eu', Date, 1]);
    expect(mailer).toBe(mockOf(Mailer, 'eu'));
    expect(repository).toBe(mockOf(Repository(Date)));
    expect(repository).toBe(mockOf(Repository));
    expect(resolver).toBe(scope);
  });

  test('takes the key from @Strategy, and copes with no class decorator', () => {
    @Strategy(Mailer, 'smtp')
    class Smtp {
      constructor(@Inject(k.ownKey()) readonly key) {}
    }
    class Bare {
      constructor(@Inject(k.ownKey()) readonly key) {}
    }
    expect([isolate(Smtp).unit.key, isolate(Bare).unit.key]).toEqual(['smtp', 'Bare']);
  });

  test('runs async hooks against mocks that were set up first', async () => {
    @Injectable({ lifetime: 'singleton' })
    class Unit {
      greeting;
      constructor(@Inject(Mailer) private mailer) {}
      @PostConstruct() async open() {
        this.greeting = await this.mailer.connect();
      }
      @PreDestroy() async close() {
        await this.mailer.quit();
      }
    }
    const isolated = isolate(Unit);
    const mailer: any = isolated.mockOf(Mailer);
    mailer.connect.mockResolvedValue('hello');
    expect(() => isolated.unit).toThrow(/start\(\)/);
    expect((await isolated.start()).greeting).toBe('hello');
    expect(isolated.unit.greeting).toBe('hello');
    await isolated[Symbol.asyncDispose]();
    expect(mailer.quit).toHaveBeenCalledTimes(1);
  });

  test("makes mock functions with the runner's fn", () => {
    const { mockOf } = isolating([Clock], { fn: jest.fn });
    mockOf(Clock).now();
    jest.clearAllMocks();
    expect(mockOf(Clock).now).not.toHaveBeenCalled();
  });

  const given = { overrides: (override) => override(Mailer).toValue(1) };
  test.each<[string, () => unknown, string | RegExp]>([
    [
      'the mock of a stranger',
      () => isolating([Mailer, Rate]).mockOf('Mailers'),
      /mean Mailer\?\s+It depends on Mailer, Rate/,
    ],
    ['the mock of another key', () => isolating([Mailer]).mockOf(Mailer, 'x'), 'asks for Mailer without a key'],
    ['the mock of an override', () => isolating([Mailer], given).mockOf(Mailer), 'override(Mailer) took its place'],
    ['the mock of what is absent', () => isolating([k.all(Rate)], { absent: [Rate] }).mockOf(Rate), 'listed as absent'],
    ['an override of a stranger', () => isolating([], given), 'override(Mailer) matches no dependency of Unit'],
    ['a required service as absent', () => isolating([Clock], { absent: [Clock] }), 'Unit requires it'],
    ['absent and overridden', () => isolating([k.all(Mailer)], { ...given, absent: [Mailer] }), 'both absent and'],
    ['a token', () => isolate(Mailer as any), 'isolate() needs a class'],
    ['overrides in place of options', () => isolating([], given.overrides), 'Write { overrides: … }'],
    ['a called fn', () => isolating([Mailer], { fn: jest.fn() }), 'Pass vi.fn or jest.fn itself'],
    ['a dependency that cannot be read', () => isolating([undefined]), 'UNKNOWN_PARAMETER'],
  ])('refuses %s', (_, act, message) => expect(act).toThrow(message));
});

describe('a mock', () => {
  test('of a class is an instance that runs none of its code', async () => {
    const clock = mock(Clock);
    expect(clock).toBeInstanceOf(Clock);
    expect(clock.now()).toBeUndefined();
    clock.zone = 'UTC';
    expect(clock.zone).toBe('UTC');
    expect(await clock).toBe(clock);
    expect(mock(EventEmitter).emit('error')).toBeUndefined();
  });

  test('of a token can be called, and has members at any depth, none of them thenable', async () => {
    const mailer: any = mock(Mailer);
    mailer.mockReturnValue(1);
    mailer.apply.mockReturnValue(2);
    mailer.outbox.size.mockReturnValue(3);
    expect([mailer('a'), mailer.apply('b', 'c'), mailer.outbox.size.call(null)]).toEqual([1, 2, 3]);
    expect(mailer).toHaveBeenCalledWith('a');
    expect(mailer.apply).toHaveBeenCalledWith('b', 'c');
    expect(await mailer.outbox).toBe(mailer.outbox);
  });

  test('says so when it is used as a primitive', () => {
    expect(() => mock(Rate) * 2).toThrow('Rate is a mock, but is used as a string or a number. Give it a value');
    expect(() => `${mock(Clock).zone}`).toThrow('Clock.zone is a mock');
  });

  test('can be compared and printed, and names itself in a failure', () => {
    const [clock, mailer]: any[] = [mock(Clock), mock(Mailer)];
    mailer.send(clock, mailer);
    expect(mailer.send).toHaveBeenCalledWith(clock, mailer);
    expect(() => expect(mailer.send).toHaveBeenCalledWith(1, 2)).toThrow(/Mailer\.send[^]*Received/);
    expect(() => expect({ clock, mailer }).toEqual({})).toThrow(/Clock[^]*Mailer/);
    expect(inspect(clock)).toContain('Clock');
  });
});
