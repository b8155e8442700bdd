import { all, factory, Injectable, lazy, owned, PostConstruct, token, type Builder, type Class } from 'keywire';
import { createContainer, errorOf, faultsOf } from '../support/container.js';

function link(deps: any[], lifetime: any = 'transient', hook = false): Class<any> {
  class Link {
    next: any;
    constructor(...inputs: unknown[]) {
      this.next = inputs[0];
    }
    ready() {}
  }
  if (hook) PostConstruct()(Link.prototype, 'ready', Object.getOwnPropertyDescriptor(Link.prototype, 'ready'));
  Injectable({ deps, lifetime })(Link);
  return Link;
}

function chain(length: number, lifetime: string, { via = (next: any) => next, hook = false, end = [] as any[] } = {}) {
  const links = [link(end, lifetime, hook)];
  while (links.length < length) links.push(link([via(links.at(-1))], lifetime, hook));
  return links;
}

function lengthOf(instance: any): number {
  let length = 0;
  for (let next = instance; next; next = (next.next?.[0] ?? next.next?.value ?? next.next) || undefined) length++;
  return length;
}

describe.each(['transient', 'scoped', 'singleton'])('a chain of 1,000 %s services', (lifetime) => {
  test.each([
    ['plain', {}],
    ['with hooks', { hook: true }],
    ['through all()', { via: all }],
    ['through owned()', { via: owned }],
  ])('resolves, %s', async (_, options) => {
    const links = chain(1000, lifetime, options);
    const wiring = (builder: Builder) => builder.add(...links);
    expect(lengthOf(createContainer(wiring).createScope().get(links.at(-1)!))).toBe(1000);
    expect(lengthOf(await createContainer(wiring).createScope().getAsync(links.at(-1)!))).toBe(1000);
  });

  test('resolves when its far end is async', async () => {
    const End = token<null>('End');
    const links = chain(1000, lifetime, { end: [End] });
    const container = createContainer((builder) => builder.bind(End).toAsyncFactory([], async () => null));
    expect(lengthOf(await container.createScope().getAsync(links.at(-1)!))).toBe(1000);
  });
});

test('a deeper chain is TOO_DEEP, once, whether added or first seen in a get', () => {
  const links = chain(20_000, 'transient');
  expect(faultsOf((builder) => builder.add(...links)).map(({ code }) => code)).toEqual(['TOO_DEEP']);
  expect(errorOf(() => createContainer().get(links.at(-1)!)).code).toBe('TOO_DEEP');
});

test('lazy() breaks a chain, so that it may be longer', () => {
  const links = chain(5000, 'transient', { via: lazy });
  expect(createContainer().get(links.at(-1)!).next()).toBeInstanceOf(links.at(-2));
});

test('a constructor that calls a factory of itself without end is TOO_DEEP', () => {
  const Endless = token('Endless');
  const container = createContainer((builder) => builder.bind(Endless).toFactory([factory(Endless)], (make) => make()));
  expect(errorOf(() => container.get(Endless)).code).toBe('TOO_DEEP');
});

test('200 services that all depend on each other give fewer faults than services', () => {
  const ids = Array.from({ length: 200 }, (_, index) => `service ${index}`);
  const others = (id: string) => ids.filter((other) => other !== id);
  const faults = faultsOf((builder) => ids.forEach((id) => builder.bind(id).toFactory(others(id), () => id)));
  expect(new Set(faults.map(({ code }) => code))).toEqual(new Set(['CIRCULAR_DEPENDENCY']));
  expect(faults.length).toBeLessThan(200);
});

describe('a lattice with 2^60 paths builds', () => {
  function lattice(leaf: unknown, via = (next: any, _layer: number, _side: number) => next) {
    const layers = [[link([leaf]), link([leaf])]];
    while (layers.length < 60) {
      layers.push([0, 1].map((side) => link(layers.at(-1)!.map((next) => via(next, layers.length, side)))));
    }
    return layers;
  }

  test('with a whenWithin binding for each layer', () => {
    const Leaf = token('Leaf');
    const layers = lattice(Leaf);
    const container = createContainer((builder) => {
      builder.add(...layers.flat());
      builder.bind(Leaf).toValue('default');
      layers.forEach(([left], index) => builder.bind(Leaf).toValue(index).whenWithin(left));
    });
    expect(container.get(layers[1][1]).next.next).toBe(0);
    expect(container.get(layers[0][1]).next).toBe('default');
  });

  test('with different factory arguments on every edge', () => {
    const Leaf = token('Leaf');
    const layers = lattice(Leaf, (next, layer, side) => factory(next, token(`Argument ${layer} ${side}`)));
    const container = createContainer((builder) =>
      builder
        .add(...layers.flat())
        .bind(Leaf)
        .toValue('leaf'),
    );
    expect(container.get(layers[1][0]).next('argument').next).toBe('leaf');
  });
});
