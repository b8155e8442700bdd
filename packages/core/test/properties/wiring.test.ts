import fc from 'fast-check';
import { anyWiring, operations, SERVICES, soundWiring } from './generator.js';
import { KEYS, type Operation, type Request } from './model.js';
import { playOnKeywire, playOnReference, type Entry } from './player.js';
import { checkBindings, checkContainer } from './reference/check.js';
import { choose } from './reference/selection.js';
import { BACK_ENDS, settings, TIMEOUT } from './settings.js';

jest.setTimeout(TIMEOUT ?? 60_000);

const backEnd = fc.constantFrom(...BACK_ENDS);
const failEvery = fc.constantFrom(Infinity, 2, 3, 7);
const codesOf = (faults: readonly { code: string }[]) => [...new Set(faults.map(({ code }) => code))];
const outcomeOf = ({ operation, graph, code }: Entry) => `${JSON.stringify(operation)} gives ${code ?? graph}`;

describe('the build', () => {
  it('refuses what the reference finds faulty, and nothing that it finds sound', () =>
    fc.assert(
      fc.asyncProperty(anyWiring, async (wiring) => {
        const { accepted, refusal } = await playOnKeywire(wiring, [], 'never');
        for (const depth of accepted.keys()) expect(codesOf(checkContainer(wiring, depth).faults)).toEqual([]);
        if (!refusal) return;
        const { faults, doubts } = checkContainer(wiring, accepted.length);
        const foreseen = codesOf([...faults, ...doubts]);
        expect(refusal.faults.filter(({ code }) => !foreseen.includes(code)).map(String)).toEqual([]);
      }),
      settings(200),
    ));

  it('accepts nothing that fails later with a wiring fault, but for a direct get of what needs context', () => {
    const WIRING_FAULTS = /MISSING|AMBIGUOUS|CIRCULAR|CAPTIVE|INVALID|UNKNOWN|TOO_DEEP/;
    return fc.assert(
      fc.asyncProperty(anyWiring, backEnd, async (wiring, codegen) => {
        const { accepted } = await playOnKeywire(wiring, [], codegen);
        const depth = accepted.length - 1;
        if (depth < 0) return;
        const standsAlone = ({ service, key }) => {
          const found = choose(accepted, service, key, { depth, ancestors: [] });
          if (found.length !== 1) return false;
          // A fallback is checked for any key, and the key that it is asked for is context too.
          if (found[0].fallback) return found[0].lifetime !== 'transient';
          return !checkBindings(accepted, depth, found).some(({ needsContext }) => needsContext);
        };
        const requests = SERVICES.flatMap((service) =>
          [undefined, ...KEYS].map((key) => ({ form: 'one', service, key }) satisfies Request),
        ).filter(standsAlone);
        const sweep: Operation[] = [
          { type: 'createScope', owner: 0, name: 'tenant', value: 'a' },
          { type: 'createScope', owner: 0, name: 'job' },
          ...requests.flatMap((request): Operation[] => [
            { type: 'getAsync', owner: 0, request, times: 1, inNewScope: false },
            ...KEYS.map((key, handle): Operation => ({ type: 'useHandle', handle, method: 'get', key, times: 1 })),
          ]),
        ];
        const { entries } = await playOnKeywire(accepted, sweep, codegen);
        expect(entries.filter(({ code }) => WIRING_FAULTS.test(code ?? ''))).toEqual([]);
      }),
      settings(60),
    );
  });
});

describe('resolving', () => {
  it('gives the graphs, sharing and errors that the reference does', () =>
    fc.assert(
      fc.asyncProperty(soundWiring, operations, backEnd, async (wiring, operations, codegen) => {
        const { entries, accepted } = await playOnKeywire(wiring, operations, codegen);
        const { entries: expected } = await playOnReference(accepted, operations, entries);
        const first = entries.findIndex((entry, index) => outcomeOf(entry) !== outcomeOf(expected[index]));
        if (first >= 0) expect(entries[first]).toEqual(expected[first]);
        expect(entries).toHaveLength(expected.length);
      }),
      settings(200),
    ));

  it('is the same in every back end, down to messages, paths and the order of construction and disposal', () =>
    fc.assert(
      fc.asyncProperty(soundWiring, operations, failEvery, async (wiring, operations, failEvery) => {
        // The second try shows what a failure has left behind.
        const retried = operations.map((each) => ('times' in each ? { ...each, times: each.times + 1 } : each));
        const observe = async (codegen) => {
          const { entries, ledger } = await playOnKeywire(wiring, retried, codegen, failEvery);
          return { entries, ...ledger.history() };
        };
        const closures = await observe('never');
        expect(await observe('eager')).toEqual(closures);
        expect(await observe('auto')).toEqual(closures);
      }),
      settings(50),
    ));

  it('leaves everything disposed once, consumers first', () =>
    fc.assert(
      fc.asyncProperty(soundWiring, operations, backEnd, async (wiring, operations, codegen) => {
        const { ledger } = await playOnKeywire(wiring, operations, codegen);
        expect(ledger.violations()).toEqual([]);
      }),
      settings(100),
    ));
});
