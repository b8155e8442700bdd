import { EventEmitter } from 'node:events';
import {
  all,
  Inject,
  Injectable,
  named,
  Named,
  PostConstruct,
  PreDestroy,
  Strategy,
  token,
  value,
  WhenInjectedInto,
  type Class,
} from 'keywire';
import { createContainer, errorOf, faultsOf } from '../support/container.js';

@Injectable()
class Clock {}
@Injectable()
class Mailer {}

@Injectable()
class Base {
  constructor(
    readonly clock: Clock,
    @Inject(value('base')) readonly label: string,
  ) {}
}
const inherited = { clock: new Clock(), label: 'base' };

describe('a subclass without a constructor', () => {
  test('inherits every parameter, through undecorated classes', () => {
    class Middle extends Base {}
    @Injectable()
    class Leaf extends Middle {}
    const leaf = createContainer().get(Leaf);
    expect(leaf).toBeInstanceOf(Leaf);
    expect({ ...leaf }).toStrictEqual(inherited);
  });

  test('inherits through mixins, with and without a forwarding constructor', () => {
    const Plain = <T extends Class<object>>(type: T) => class extends type {};
    const Stamped = <T extends Class<object>>(type: T) =>
      class extends type {
        stamp: number;
        constructor(...args: any[]) {
          super(...args);
          this.stamp = 1;
        }
      };
    @Injectable()
    class Leaf extends Plain(Stamped(Base)) {}
    expect({ ...createContainer().get(Leaf) }).toStrictEqual({ ...inherited, stamp: 1 });
  });

  test("inherits its base's deps, unless it lists its own", () => {
    @Injectable({ deps: [value('base')] })
    class Listed {
      constructor(readonly label: string) {}
    }
    @Injectable()
    class Heir extends Listed {}
    @Injectable({ deps: [value('own')] })
    class Rebel extends Listed {}
    expect([Heir, Rebel, Listed].map((type) => createContainer().get(type).label)).toEqual(['base', 'own', 'base']);
  });

  test('inherits when it is undecorated and bound', () => {
    class Leaf extends Base {}
    expect({ ...createContainer((b) => b.bind(Leaf).toSelf()).get(Leaf) }).toStrictEqual(inherited);
  });

  test('is a fault where nothing describes the inherited parameters', () => {
    class Undecorated {
      constructor(readonly clock: Clock) {}
    }
    @Injectable()
    class Leaf extends Undecorated {}
    expect(faultsOf((b) => b.add(Leaf))).toMatchObject([{ code: 'UNKNOWN_PARAMETER', path: ['Leaf'] }]);
  });

  test.each([EventEmitter, EventTarget, Map, Set])('may extend the built-in %p', (BuiltIn: any) => {
    @Injectable()
    class Leaf extends BuiltIn {}
    expect(createContainer().get(Leaf)).toBeInstanceOf(BuiltIn);
  });
});

describe('a subclass with its own constructor', () => {
  test("inherits none of its base's annotations", () => {
    @Injectable()
    class Leaf extends Base {
      constructor(
        readonly first: Mailer,
        readonly second: Mailer,
      ) {
        super(new Clock(), 'own');
      }
    }
    const { first, second } = createContainer().get(Leaf);
    expect([first, second]).toStrictEqual([new Mailer(), new Mailer()]);
  });

  test("is passed nothing when it takes nothing, whatever its base's deps", () => {
    @Injectable({ deps: [token<string>('Unbound')] })
    class Listed {
      constructor(readonly label: string) {}
    }
    @Injectable()
    class Leaf extends Listed {
      constructor() {
        super(`given ${arguments.length}`);
      }
    }
    expect(createContainer().get(Leaf).label).toBe('given 0');
  });

  test("is a fault when undecorated, rather than given its base's arguments", () => {
    class Leaf extends Base {
      constructor(readonly mailer: Mailer) {
        super(new Clock(), 'own');
      }
    }
    expect(faultsOf((b) => b.bind(Leaf).toSelf())).toMatchObject([{ code: 'UNKNOWN_PARAMETER' }]);
  });
});

describe('members', () => {
  class Parent {
    steps: string[] = [];
    @Inject(value('parent'))
    set a(text: string) {
      this.steps.push(`field ${text}`);
    }
    @Inject()
    attach(@Inject(value('parent')) text: string) {
      this.steps.push(`method ${text}`);
    }
    @PostConstruct()
    ready() {
      this.steps.push('hook parent');
    }
  }

  test('merge, base first, and leave the base as it was', () => {
    @Injectable()
    class Child extends Parent {
      @PostConstruct()
      alsoReady() {
        this.steps.push('hook child');
      }
      @Inject()
      alsoAttach() {
        this.steps.push('method child');
      }
      @Inject(value('child'))
      set b(text: string) {
        this.steps.push(`field ${text}`);
      }
    }
    const container = createContainer((b) => b.bind(Parent).toSelf());
    expect(container.get(Child).steps).toEqual([
      'field parent',
      'field child',
      'method parent',
      'method child',
      'hook parent',
      'hook child',
    ]);
    expect(container.get(Parent).steps).toEqual(['field parent', 'method parent', 'hook parent']);
  });

  test("an annotated override runs once, with the subclass's dependencies", () => {
    @Injectable()
    class Child extends Parent {
      @Inject(value('child'))
      override set a(text: string) {
        this.steps.push(`new field ${text}`);
      }
      @Inject()
      override attach(@Inject(value('child')) text: string) {
        this.steps.push(`new method ${text}`);
      }
      @PostConstruct()
      override ready() {
        this.steps.push('new hook');
      }
    }
    expect(createContainer().get(Child).steps).toEqual(['new field child', 'new method child', 'new hook']);
  });

  test("a bare override runs once, with the base's dependencies", () => {
    @Injectable()
    class Child extends Parent {
      override attach(text: string) {
        this.steps.push(`new method ${text}`);
      }
      override ready() {
        this.steps.push('new hook');
      }
    }
    expect(createContainer().get(Child).steps).toEqual(['field parent', 'new method parent', 'new hook']);
  });

  test("a redeclared field drops the base's key and dependency", () => {
    class Keyed {
      @Named('unbound') @Inject(token('Unbound')) helper: unknown;
    }
    @Injectable()
    class Child extends Keyed {
      @Inject() override helper: Mailer = {};
    }
    expect(createContainer().get(Child).helper).toBeInstanceOf(Mailer);
  });

  test('an overridden @PreDestroy runs once', async () => {
    const closed: string[] = [];
    class Connection {
      @PreDestroy()
      close() {
        closed.push('base');
      }
    }
    @Injectable({ lifetime: 'singleton' })
    class Pooled extends Connection {
      @PreDestroy()
      override close() {
        closed.push('subclass');
      }
    }
    const container = createContainer();
    container.get(Pooled);
    await container.dispose();
    expect(closed).toEqual(['subclass']);
  });
});

describe('class-level facts are not inherited', () => {
  const Service = token<object>('Service');
  @Injectable({ as: Service, lifetime: 'singleton', primary: true, order: 5 })
  @Strategy(Service, 'strategy')
  @Named('named')
  @WhenInjectedInto(Mailer)
  class Parent {}

  test('services and lifetime', () => {
    @Injectable()
    class Child extends Parent {}
    const container = createContainer((b) => b.add(Child));
    expect(container.get(all(Service))).toEqual([]);
    expect(container.get(Child)).not.toBe(container.get(Child));
  });

  test('keys, conditions, order and being primary', () => {
    @Injectable({ as: Service })
    class Child extends Parent {}
    const container = createContainer((b) => b.add(Child).bind(Service).toValue(['other']));
    expect(errorOf(() => container.get(Service)).code).toBe('AMBIGUOUS_BINDING');
    expect(errorOf(() => container.get(named(Service, 'named'))).code).toBe('MISSING_BINDING');
    expect(container.get(all(Service))).toStrictEqual([new Child(), ['other']]);
  });

  test('being injectable', () => {
    class Child extends Parent {}
    expect(errorOf(() => createContainer().get(Child)).code).toBe('MISSING_BINDING');
  });
});
