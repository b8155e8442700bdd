import { Inject, Injectable, Named, optional, PostConstruct, PreDestroy, token, type Builder } from 'keywire';
import { createContainer, errorOf } from '../support/container.js';

const Theme = token<string>('Theme');
const themes = (b: Builder) => {
  b.bind(Theme).toValue('light');
  b.bind(Theme).toValue('dark').named('night');
};

@Injectable({ lifetime: 'singleton' })
class Router {}

class Element {
  @Inject() router!: Router;
  @Inject(optional(token<string>('Locale'))) locale: string | undefined = 'en';
  themes: string[] = [];
  constructor(readonly id: number) {}
}
class Button extends Element {
  @Inject()
  paint(@Inject(Theme) day: string, @Inject(Theme) @Named('night') night: string) {
    this.themes.push(day, night);
  }
}

test('fills own and inherited members of each object, ignores the constructor and returns the object', () => {
  const container = createContainer(themes);
  for (const id of [1, 2]) {
    const button = new Button(id);
    expect(container.injectInto(button)).toBe(button);
    expect(button).toMatchObject({ id, locale: 'en', themes: ['light', 'dark'] });
    expect(button.router).toBe(container.get(Router));
  }
});

test("the object's class is the consumer", () => {
  class Alarm extends Button {}
  const container = createContainer([themes, (b) => b.bind(Theme).toValue('red').whenInjectedInto(Alarm)]);
  expect([new Alarm(1), new Button(2)].map((each) => container.injectInto(each).themes[0])).toEqual(['red', 'light']);
});

test("a member of the object's own class is resolved as usual", () => {
  class Node {
    @Inject() root!: Node;
  }
  const root = new Node();
  expect(createContainer((b) => b.bind(Node).toValue(root)).injectInto(new Node()).root).toBe(root);
});

test('a scope gives its own instances', () => {
  const container = createContainer((b) => b.bind(Router).toSelf().scoped());
  const scope = container.createScope();
  expect(scope.injectInto(new Element(1)).router).toBe(scope.get(Router));
  expect(errorOf(() => container.injectInto(new Element(1))).code).toBe('SCOPE_REQUIRED');
});

test("the object's life stays with whatever constructed it", async () => {
  const hook = jest.fn();
  class Managed extends Element {
    @PostConstruct()
    @PreDestroy()
    run() {
      hook();
    }
  }
  const container = createContainer();
  container.injectInto(new Managed(1));
  await container.dispose();
  expect(hook).not.toHaveBeenCalled();
});

test.each([{}, Object.create(null), Object.freeze({ constructor: Button }), () => {}])(
  'leaves %p as it is',
  (plain) => {
    expect(createContainer().injectInto(plain)).toBe(plain);
    expect(plain.router).toBeUndefined();
  },
);

test('a missing binding is thrown each time, before anything is set', () => {
  const container = createContainer();
  for (const button of [new Button(1), new Button(2)]) {
    expect(errorOf(() => container.injectInto(button))).toMatchObject({
      code: 'MISSING_BINDING',
      path: ['Button', 'Theme'],
    });
    expect(button.router).toBeUndefined();
  }
});

test('a failure to set a field is CONSTRUCTION_FAILED', () => {
  const error = errorOf(() => createContainer().injectInto(Object.freeze(new Element(1))));
  expect(error).toMatchObject({ code: 'CONSTRUCTION_FAILED', path: ['Element'], cause: expect.any(TypeError) });
  expect(error.message).toContain('Element failed');
});
