import {
  all,
  factory,
  forward,
  Inject,
  Injectable,
  lazy,
  named,
  optional,
  owned,
  strategies,
  token,
  WhenInjectedInto,
  type BindingOptions,
  type Builder,
  type Module,
} from 'keywire';
import { createContainer, errorOf, faultsOf } from '../support/container.js';

const Store = token<any>('Store');

function store(label: string, refine = (options: BindingOptions<any>): unknown => options): Module {
  return (builder) => refine(builder.bind(Store).toValue(label));
}

@Injectable()
class Controller {
  @Inject(Store) store: any;
}
@Injectable()
class PhotoController extends Controller {}
@Injectable()
class RawPhotoController extends PhotoController {}
@Injectable()
class Job {
  constructor(@Inject(Store) readonly store: any) {}
}
@Injectable()
class Page {
  constructor(
    readonly job: Job,
    readonly controller: Controller,
  ) {}
}
@Injectable()
class Site {
  constructor(
    readonly page: Page,
    readonly job: Job,
  ) {}
}

describe.each([
  ['in order', (...modules: Module[]) => createContainer(modules)],
  ['in reverse', (...modules: Module[]) => createContainer(modules.reverse())],
])('with bindings registered %s', (_, build) => {
  test('plain and keyed requests see their own bindings', () => {
    const container = build(
      store('plain'),
      store('keyed', (o) => o.named('a').primary()),
      store('by input', (o) => o.appliesTo(() => true).primary()),
      store('fallback', (o) => o.fallback().primary()),
    );
    expect([container.get(Store), container.get(named(Store, 'a'))]).toEqual(['plain', 'keyed']);
  });

  test('a condition on a base class matches subclasses, and the nearest class wins', () => {
    const container = build(
      store('usual', (o) => o.primary()),
      store('controllers', (o) => o.whenInjectedInto(Controller).primary()),
      store('photos', (o) => o.whenInjectedInto(PhotoController)),
    );
    const stores = [Job, Controller, PhotoController, RawPhotoController].map((type) => container.get<any>(type).store);
    expect(stores).toEqual(['usual', 'controllers', 'photos', 'photos']);
    expect(container.get(Store)).toBe('usual');
  });

  test('whenInjectedInto looks at the consumer only', () => {
    expect(
      build(
        store('usual'),
        store('page', (o) => o.whenInjectedInto(Page)),
      ).get(Page).job.store,
    ).toBe('usual');
  });

  test('whenInjectedInto beats whenWithin, which beats no condition', () => {
    const container = build(
      store('usual'),
      store('within', (o) => o.whenWithin(Page, Controller)),
      store('into', (o) => o.whenInjectedInto(Controller)),
    );
    const { job, controller } = container.get(Page);
    expect([controller.store, job.store, container.get(Job).store]).toEqual(['into', 'within', 'usual']);
  });

  test('the nearest ancestor wins', () => {
    const { page, job } = build(
      store('site', (o) => o.whenWithin(Site)),
      store('page', (o) => o.whenWithin(Page)),
    ).get(Site);
    expect([page.job.store, job.store]).toEqual(['page', 'site']);
  });

  test('the key is looked at before conditions', () => {
    @Injectable()
    class Keyed {
      @Inject(named(Store, 'a')) a: any;
      @Inject(named(Store, 'b')) b: any;
    }
    const container = build(
      store('a', (o) => o.named('a')),
      store('b', (o) => o.named('b')),
      store('own b', (o) => o.named('b').whenInjectedInto(Keyed)),
      store('own plain', (o) => o.whenInjectedInto(Keyed)),
    );
    expect(container.get(Keyed)).toEqual({ a: 'a', b: 'own b' });
  });

  test('the primary one wins, and an override beats it', () => {
    const modules = [store('first', (o) => o.order(-1)), store('primary', (o) => o.primary()), store('last')];
    expect(build(...modules).get(Store)).toBe('primary');
    expect(
      build(
        ...modules,
        store('override', (o) => o.override()),
      ).get(Store),
    ).toBe('override');
  });

  test.each<[string, Module, Module]>([
    ['plain bindings', store('a'), store('b')],
    ['bindings of different order', store('a', (o) => o.order(1)), store('b', (o) => o.order(2))],
    ['primaries', store('a', (o) => o.primary()), store('b', (o) => o.primary())],
    ['fallbacks', store('a', (o) => o.fallback()), store('b', (o) => o.fallback())],
    ['equal conditions', store('a', (o) => o.whenInjectedInto(Job)), store('b', (o) => o.whenInjectedInto(Page, Job))],
  ])('two %s are ambiguous', (_, one, other) => {
    expect(errorOf(() => build(one, other).get(Job))).toMatchObject({
      code: 'AMBIGUOUS_BINDING',
      path: ['Job', 'Store'],
    });
  });
});

test('a keyed binding does not stand in for a plain one, nor the other way round', () => {
  expect(errorOf(() => createContainer(store('x', (o) => o.named('a'))).get(Store)).code).toBe('MISSING_BINDING');
  expect(errorOf(() => createContainer(store('x')).get(named(Store, 'a'))).code).toBe('MISSING_BINDING');
  expect(errorOf(() => createContainer().get(named(Job, 'a'))).code).toBe('MISSING_BINDING');
});

test('decorators state conditions and the primary, in either order, stacked and through forward()', () => {
  @Injectable({ as: Store })
  class Local {}
  @Injectable({ as: Store, primary: true })
  class Cloud {}
  @WhenInjectedInto(forward(() => Later))
  @Injectable({ as: Store })
  @WhenInjectedInto(Job)
  class Cold {}
  @Injectable()
  class Later extends Controller {}
  const container = createContainer((b) => b.add(Local, Cloud, Cold));
  expect([Controller, Job, Later].map((type) => container.get<any>(type).store)).toStrictEqual([
    new Cloud(),
    new Cold(),
    new Cold(),
  ]);
});

describe('with no binding left', () => {
  const source = (b: Builder) => b.addSource({ has: (id) => id === Store, get: () => 'source' });
  const fallback = (label: string) => store(label, (o) => o.fallback());
  const elsewhere = store('elsewhere', (o) => o.whenInjectedInto(Page));

  test.each<[string, Module[], Module[]]>([
    ['parent', [store('parent')], [elsewhere, fallback('near'), source]],
    ['near', [fallback('far')], [elsewhere, fallback('near'), source]],
    ['far', [fallback('far')], [elsewhere, source]],
    ['source', [], [elsewhere, source]],
  ])("the order is the parent's match, the nearest fallback, a source: %s", (expected, parent, child) => {
    expect(createContainer(parent).createChild(child).get(Job).store).toBe(expected);
  });

  test('a fallback serves any key, though has() does not count it as that key', () => {
    const container = createContainer([fallback('fallback'), store('a', (o) => o.named('a'))]);
    expect(['a', 'b'].map((key) => [container.get(named(Store, key)), container.has(Store, key)])).toEqual([
      ['a', true],
      ['fallback', false],
    ]);
  });

  test("a fallback's conditions count", () => {
    const container = createContainer(store('jobs', (o) => o.fallback().whenInjectedInto(Job)));
    expect(container.get(Job).store).toBe('jobs');
    expect(errorOf(() => container.get(Controller)).code).toBe('MISSING_BINDING');
  });

  test('optional gives undefined for an absent service, key or condition', () => {
    const container = createContainer(elsewhere);
    expect([Store, named(Store, 'a'), class Unbound {}].map((id) => container.get(optional(id)))).toEqual(
      Array(3).fill(undefined),
    );
  });

  test('optional forgives nothing else', () => {
    const fails = (b: Builder) => b.bind(Store).toFactory([], () => JSON.parse('{'));
    expect(errorOf(() => createContainer().get(optional(Job))).code).toBe('MISSING_BINDING');
    expect(errorOf(() => createContainer([store('a'), store('b')]).get(optional(Store))).code).toBe(
      'AMBIGUOUS_BINDING',
    );
    expect(errorOf(() => createContainer(fails).get(optional(Store))).code).toBe('CONSTRUCTION_FAILED');
    expect(faultsOf((b) => b.bind(Store).toExisting('gone'))).toMatchObject([{ code: 'MISSING_BINDING' }]);
  });
});

describe('the consumer', () => {
  test('is the concrete class, whichever token it was asked for under', () => {
    const container = createContainer([
      store('usual'),
      store('photos', (o) => o.whenInjectedInto(PhotoController)),
      (b) => b.bind(Controller).toClass(PhotoController),
      (b) => b.bind(PhotoController).toClass(Job),
    ]);
    expect([container.get(Controller).store, container.get(PhotoController).store]).toEqual(['photos', 'usual']);
  });

  test.each<[string, any, (injected: any) => unknown]>([
    ['optional', optional(Store), (it) => it],
    ['lazy', lazy(Store), (it) => it()],
    ['factory', factory(Store), (it) => it()],
    ['owned', owned(Store), (it) => it.value],
    ['all', all(Store), (it) => it.at(-1)],
    ['strategies', strategies(Store), (it) => it.get('a')],
    ['an alias of an alias', 'outer alias', (it) => it],
    ['nested forms', lazy(factory(owned('outer alias'))), (it) => it()().value],
  ])('is kept by %s', (_, request, read) => {
    @Injectable({ deps: [request] })
    class Usual {
      constructor(readonly injected: unknown) {}
    }
    @Injectable()
    class Special extends Usual {}
    const container = createContainer([
      store('usual'),
      store('usual', (o) => o.named('a')),
      store('special', (o) => o.whenInjectedInto(Special)),
      store('special', (o) => o.named('a').whenInjectedInto(Special)),
      (b) => b.bind('outer alias').toExisting('alias'),
      (b) => b.bind('alias').toExisting(Store),
    ]);
    expect([Usual, Special].map((type) => read(container.get(type).injected))).toEqual(['usual', 'special']);
  });

  test('is kept by a wrapper', () => {
    const container = createContainer([
      store('usual'),
      store('controllers', (o) => o.whenInjectedInto(Controller)),
      (b) => b.decorate(Store, Job),
    ]);
    expect([container.get(Controller).store, container.get(Store)]).toStrictEqual([
      new Job('controllers'),
      new Job('usual'),
    ]);
  });

  test("is nobody for a factory's dependencies", () => {
    @Injectable()
    class Special {
      @Inject('made') made: any;
    }
    const container = createContainer([
      store('usual'),
      store('special', (o) => o.whenInjectedInto(Special, Job)),
      (b) => b.bind('made').toFactory([Store], (it) => it),
      (b) => b.bind(Job).toFactory([Store], (it) => new Job(it)),
    ]);
    expect([container.get(Special).made, container.get(Job).store]).toEqual(['usual', 'usual']);
  });

  test('may be a singleton, and so may what it is given', () => {
    const container = createContainer((b) => {
      b.bind(Job).toSelf().singleton();
      b.bind(Store)
        .toFactory([], () => ['special'])
        .singleton()
        .whenInjectedInto(Job, PhotoController);
    });
    expect(container.get(Job).store).toEqual(['special']);
    expect(container.get(PhotoController).store).toBe(container.get(Job).store);
  });
});
