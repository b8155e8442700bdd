import { named, optional, type Builder } from 'keywire';
import { createContainer, errorOf } from '../support/container.js';
import { fail, faultCodes, service, settle, shape, SINGLETON } from '../support/stand-ins.js';

function sourceOf(entries: Record<string, unknown>) {
  return { has: (id: any) => Object.hasOwn(entries, id), get: jest.fn((id: any) => entries[id]) };
}

test('a source is read at each injection, and not at build', () => {
  const source = sourceOf({ db: 'legacy' });
  const Repo = service('Repo', ['db']);
  const container = createContainer((builder) => builder.add(Repo).addSource(source));
  expect(source.get).not.toHaveBeenCalled();
  expect(shape([container.get(Repo), container.get(Repo)])).toBe('[Repo(legacy), Repo(legacy)]');
  expect(source.get).toHaveBeenCalledTimes(2);
});

test("it comes after a binding, a parent's binding and a fallback", () => {
  const child = createContainer((builder) => builder.bind('inherited').toValue('bound')).createChild((builder) => {
    builder.addSource(sourceOf({ own: 'source', inherited: 'source', fallback: 'source' }));
    builder.bind('own').toValue('bound');
    builder.bind('fallback').toValue('bound').fallback();
  });
  expect(['own', 'inherited', 'fallback'].map((id) => child.get(id))).toEqual(['bound', 'bound', 'bound']);
});

test("the first source that has a service gives it, a child's before its parent's", () => {
  const parent = createContainer((builder) =>
    builder.addSource(sourceOf({ a: 1 })).addSource(sourceOf({ a: 2, b: 2 })),
  );
  const child = parent.createChild((builder) => builder.addSource(sourceOf({ b: 3 })));
  expect([parent.get('a'), parent.get('b'), child.get('a'), child.get('b')]).toEqual([1, 2, 1, 3]);
});

test('what no source has is still missing, and a source knows no keys', () => {
  const wiring = (builder: Builder) => builder.addSource(sourceOf({ db: 'legacy' }));
  const container = createContainer(wiring);
  expect([container.has('db'), container.has('other'), container.has('db', 'key')]).toEqual([true, false, false]);
  expect(['db', 'other', named('db', 'key')].map((each) => container.get(optional(each)))).toEqual([
    'legacy',
    undefined,
    undefined,
  ]);
  expect(faultCodes((builder) => builder.use(wiring).add(service('Repo', ['other'])))).toEqual(['MISSING_BINDING']);
});

test('another container is a source, and keeps what it made', async () => {
  const log: string[] = [];
  const legacy = createContainer((builder) => builder.bind('db').toClass(service('Db', [], { ...SINGLETON, log })));
  const container = createContainer((builder) => builder.addSource(legacy));
  expect(container.get('db')).toBe(legacy.get('db'));
  await container.dispose();
  expect(log).toEqual([]);
});

test('its promises are not awaited', async () => {
  const promise = Promise.resolve();
  const container = createContainer((builder) => builder.addSource(sourceOf({ promise })));
  expect((await container.getAsync(service('App', ['promise', service('Db', [], { onInit: settle })]))).dep).toBe(
    promise,
  );
});

test('its services can be wrapped', () => {
  const container = createContainer((builder) =>
    builder.addSource(sourceOf({ db: 'legacy' })).decorate('db', service('Timed', ['db'])),
  );
  expect(shape(container.get('db'))).toBe('Timed(legacy)');
});

test('its failure arrives with the path', () => {
  const container = createContainer((builder) =>
    builder.addSource({ has: (id) => id === 'db', get: () => fail('down') }),
  );
  expect(errorOf(() => container.get(service('Repo', ['db']))).message).toMatchInlineSnapshot(`
   "CONSTRUCTION_FAILED: constructing db failed: down
      Repo (parameter 1) → db
      The original error is in \`cause\`."
  `);
});

test('something that is no source is refused', () => {
  expect(errorOf(() => createContainer((builder) => builder.addSource({} as any))).message).toMatchInlineSnapshot(
    `"INVALID_BINDING: addSource() needs an object with the methods has(id) and get(id)."`,
  );
});
