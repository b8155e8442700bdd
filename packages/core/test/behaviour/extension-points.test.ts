import {
  all,
  consumer,
  dependenciesOf,
  family,
  forward,
  Inject,
  lazy,
  named,
  Named,
  optional,
  Strategy,
  token,
  value,
  type Builder,
} from 'keywire';
import { createContainer, errorOf } from '../support/container.js';
import { fail, faultText, service } from '../support/stand-ins.js';

describe('useLast', () => {
  test('runs after all other modules, in order, each once, also those that it uses', () => {
    const ran: string[] = [];
    const note = (name: string) => () => ran.push(name);
    const last = (builder: Builder) =>
      ran.push('last') && builder.useLast(note('postponed by last')).use(note('used by last'));
    createContainer([(builder) => builder.useLast(last, note('second'), last), note('first')]);
    expect(ran).toEqual(['first', 'last', 'used by last', 'postponed by last', 'second']);
  });

  test('lets a library bind a default only where the app has none', () => {
    const defaults = (builder: Builder) => builder.has('clock') || builder.bind('clock').toValue('default');
    const library = (builder: Builder) => builder.useLast(defaults);
    expect(createContainer(library).get('clock')).toBe('default');
    expect(createContainer([library, (builder) => builder.bind('clock').toValue('own')]).get('clock')).toBe('own');
  });

  test('refuses what is no module', () => {
    expect(errorOf(() => createContainer((builder) => builder.useLast(undefined as any))).code).toBe('INVALID_BINDING');
  });
});

describe('builder.has and keysOf', () => {
  const Parser = token<any>('Parser', { normalizeKey: (key) => String(key).toLowerCase() });
  function ask<T>(question: (builder: Builder) => T): T {
    let answer!: T;
    createContainer((builder) => builder.bind(Parser).toValue(1).named('Json', 'csv')).createChild((builder) => {
      answer = question(builder);
      builder.bind('later').toValue(1).named('key');
    });
    return answer;
  }

  test('has sees what is bound so far, in a parent, or @Injectable', () => {
    expect(
      ask((builder) => [Parser, service('Implicit'), class Bare {}, 'later'].map((id) => builder.has(id))),
    ).toEqual([true, true, false, false]);
    expect(ask((builder) => ['JSON', 'xml'].map((key) => builder.has(Parser, key)))).toEqual([true, false]);
  });

  test('keysOf gives each key once, as declared, in a list of its own', () => {
    const keys = ask((builder) => {
      builder.bind(Parser).toValue(2).named('csv', 'xml');
      builder.keysOf(Parser).length = 0;
      return builder.keysOf(Parser);
    });
    expect(keys.toSorted()).toEqual(['Json', 'csv', 'xml']);
    expect(ask((builder) => builder.keysOf('later'))).toEqual([]);
  });

  test('see added strategies, and no longer what was rebound', () => {
    const Csv = service('Csv');
    Strategy('format', 'csv', 'tsv')(Csv);
    expect(ask((builder) => builder.add(Csv).keysOf('format'))).toEqual(['csv', 'tsv']);
    expect(ask((builder) => builder.add(Csv).rebind('format').toValue(1) && builder.keysOf('format'))).toEqual([]);
  });

  test('asking does not freeze the answer', () => {
    const Repository = family<(entity: any) => any>('Repository');
    const Thing = service('Thing');
    const container = createContainer((builder) => {
      for (const id of [Repository(Thing), Thing, 'x']) builder.has(id);
      builder.bind(Repository).toValue('member');
      builder.bind(Thing).toValue('thing');
      builder.keysOf(Repository(Thing));
      builder.bind(Repository).toValue('keyed').named('key');
    });
    expect([Repository(Thing), Thing, named(Repository(Thing), 'key')].map((id) => container.get(id))).toEqual([
      'member',
      'thing',
      'keyed',
    ]);
  });
});

describe('override', () => {
  const primary = (builder: Builder) => builder.bind('x').toValue('primary').primary();
  const override = (builder: Builder) => builder.bind('x').toValue('override').override();

  test('beats primary in either order, and leaves it in all()', () => {
    expect(createContainer([primary, override]).get('x')).toBe('override');
    expect(createContainer([override, primary]).get('x')).toBe('override');
    expect(createContainer([primary, override]).get(all('x'))).toEqual(['primary', 'override']);
  });

  test('is kept by a later primary() on the same binding', () => {
    expect(
      createContainer([primary, (builder) => builder.bind('x').toValue('both').override().primary()]).get('x'),
    ).toBe('both');
  });

  test("does not beat a condition or a child's binding", () => {
    const App = service('App', ['x']);
    const parent = createContainer([override, (builder) => builder.bind('x').toValue('special').whenInjectedInto(App)]);
    expect(parent.get(App).dep).toBe('special');
    expect(parent.createChild(primary).get('x')).toBe('primary');
  });

  test('twice is ambiguous', () => {
    expect(faultText((builder) => override(builder.use(override, primary).add(service('App', ['x'])))))
      .toMatchInlineSnapshot(`
     "AMBIGUOUS_BINDING: 2 bindings fit x: (value), (value).
        App (parameter 1) → x
        Keep override() on just one of them."
    `);
  });
});

describe('dependenciesOf', () => {
  const Db = service('Db');

  test('lists parameters, fields and methods, inherited ones too, and constructs nothing', () => {
    const Base = service(
      'Base',
      [Db, optional(lazy(named('url', 0))), forward(() => all('plugin')), value(1), consumer()],
      { onNew: () => fail('constructed') },
    );
    class App extends Base {
      attach(bus: unknown) {
        return bus;
      }
    }
    Inject('clock')(App.prototype, 'clock');
    Named('utc')(App.prototype, 'clock');
    Inject('bus')(App.prototype, 'attach', 0);
    Inject()(App.prototype, 'attach', Object.getOwnPropertyDescriptor(App.prototype, 'attach'));
    expect(dependenciesOf(App)).toEqual([
      { position: 'parameter 1', via: [], service: Db },
      { position: 'parameter 2', via: ['optional', 'lazy'], service: 'url', key: 0 },
      { position: 'parameter 3', via: ['all'], service: 'plugin' },
      { position: 'parameter 4', via: ['value'] },
      { position: 'parameter 5', via: ['consumer'] },
      { position: 'field clock', via: [], service: 'clock', key: 'utc' },
      { position: expect.stringContaining('attach'), via: [], service: 'bus' },
    ]);
  });

  test('throws what it cannot read', () => {
    expect(errorOf(() => dependenciesOf(service('App', [undefined]))).code).toBe('UNKNOWN_PARAMETER');
    expect(errorOf(() => dependenciesOf('App' as any)).code).toBe('INVALID_BINDING');
  });
});
