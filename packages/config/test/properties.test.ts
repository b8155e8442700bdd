import { wiringFrom } from '@keywire/config';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { settings, TIMEOUT } from '../../core/test/properties/settings.js';
import { catalog, faultsOf, outcomeOf, read } from './app.js';

const awkward = fc.constantFrom(
  '$',
  '{',
  '}',
  ':-',
  '${A}',
  '$&',
  '\n',
  '"',
  "'",
  '#',
  ': ',
  '- ',
  ' ',
  '\\',
  'é',
  '🚚',
  'a',
  '1',
  'null',
);
const text = fc.string({ unit: awkward, maxLength: 6 });
const escape = (literal) => literal.split('$').join('$$');
const holding = (Anything, env) => wiringFrom({ values: { Anything } }, catalog, { env });
const holds = (property, runs) => fc.assert(property, settings(runs));

describe('expansion', () => {
  const env = fc.record({ A: text, B_2: text }, { requiredKeys: [] });
  const fallback = text.map((each) => each.replace(/[{}]/g, ''));
  const part = fc.oneof(
    fc.record({ literal: text }),
    fc.record({ name: fc.constantFrom('A', 'B_2'), fallback }, { requiredKeys: ['name'] }),
  );
  const write = ({ literal, name, fallback }) =>
    name ? `\${${name}${fallback === undefined ? '' : `:-${escape(fallback)}`}}` : escape(literal);

  test(
    'gives the parts joined, or one fault for each unset variable',
    () =>
      holds(
        fc.asyncProperty(fc.array(part), env, async (parts, env) => {
          const meanings = parts.map(({ literal, name, fallback }) =>
            name ? (fallback === undefined ? env[name] : env[name] || fallback) : literal,
          );
          const unset = parts.filter((_, index) => meanings[index] === undefined);
          const loading = holding(parts.map(write).join(''), env);
          if (!unset.length) return void expect(outcomeOf(await loading).anything).toBe(meanings.join(''));
          expect(await faultsOf(loading)).toEqual(
            unset.map(({ name }) => expect.stringContaining(`${name} is not set`)),
          );
        }),
        200,
      ),
    TIMEOUT,
  );

  test(
    'leaves text without ${ or $$ alone',
    () =>
      holds(
        fc.asyncProperty(
          text.filter((each) => !/\$[${]/.test(each)),
          async (literal) => {
            expect(outcomeOf(await holding(literal, {})).anything).toBe(literal);
          },
        ),
        100,
      ),
    TIMEOUT,
  );
});

describe('YAML, JSON and objects', () => {
  const some = (model) => fc.record(model, { requiredKeys: [] });
  const Shipping = fc.constantFrom('air', 'sea', 'straße', '${WAY}', '${UNSET:-road}');
  const name = fc.oneof(text, fc.constantFrom('1', 'true', '__proto__'));
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(text.map(escape), fc.integer(), fc.constantFrom(true, false, null, 1.5, 1e21)),
      fc.array(tie('data'), { maxLength: 3 }),
      fc.dictionary(name, tie('data'), { maxKeys: 3 }),
    ),
  }));
  const wiring = some({
    version: fc.constant(1),
    select: some({ Shipping, Level: fc.constantFrom(0, '1', 'High') }),
    consumers: some({ BulkCheckout: some({ Shipping }) }),
    lists: some({ Operations: fc.dictionary(name, fc.array(fc.constantFrom('audit', 'bonus')), { maxKeys: 3 }) }),
    values: some({ Port: fc.nat(), Anything: data }),
  });

  test(
    'give the same wiring',
    () =>
      holds(
        fc.asyncProperty(wiring, fc.constantFrom('block', 'flow'), async (data, collectionStyle) => {
          const env = { WAY: 'sea' };
          const expected = outcomeOf(await wiringFrom(data, catalog, { env }));
          const yaml = stringify(data, { collectionStyle, blockQuote: false });
          expect(await read(JSON.stringify(data), { env, name: 'wiring.json' })).toEqual(expected);
          expect(await read(yaml, { env })).toEqual(expected);
        }),
        100,
      ),
    TIMEOUT,
  );
});
