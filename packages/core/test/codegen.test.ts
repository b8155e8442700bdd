import { all, createContainer, token } from 'keywire';
import { fixture, run } from './support/programs.js';

const hot = (codegen: string, runs: number, ...flags: string[]) =>
  run(...flags, fixture('hot.mjs'), codegen, `${runs}`);
const byClosures = hot('never', 500);

test("'never' makes no attempt to generate code", () => {
  expect(byClosures.results).toHaveLength(1);
  expect(byClosures.sources).toEqual([]);
});

test('cold plans never pay for generation', () => {
  expect(hot('auto', 50).sources).toEqual([]);
});

describe('hot plans', () => {
  const { results, sources } = hot('auto', 500);

  test('give the same results before and after the switch', () => {
    expect(results).toEqual(byClosures.results);
  });

  test('are generated through strategies, lazy, factory and toStrategy, but not on a branch never taken', () => {
    const constructions = sources.map((source: string) => source.match(/new /g)?.length ?? 0).filter(Boolean);
    // Checkout, Report, Line and Sea alone; then Wrapper with Air and Session. The singleton is a constant.
    expect(constructions.sort()).toEqual([1, 1, 1, 1, 3]);
  });

  test("hold none of the user's text", () => {
    expect(sources.join()).not.toMatch(/USER_TEXT|sea/);
  });
});

test("where the host forbids it, 'auto' tries once and goes on with closures", () => {
  const { results, sources } = hot('auto', 500, '--disallow-code-generation-from-strings');
  expect(sources).toHaveLength(1);
  expect(results).toEqual(byClosures.results);
});

test('a list too long for one function still resolves', () => {
  const Item = token<number>('Item');
  const container = createContainer(
    (builder) => {
      for (let index = 0; index < 70_000; index++) builder.bind(Item).toValue(index);
    },
    { codegen: 'eager' },
  );
  expect(container.get(all(Item)).at(-1)).toBe(69_999);
});
