import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { wiringFrom } from '@keywire/config';
import Ajv from 'ajv';
import { parse } from 'yaml';
import { catalog, faultsOf, outcomeOf } from './app.js';

const schema = createRequire(__filename)('@keywire/config/wiring.schema.json');
const isValid = new Ajv({ strict: true }).compile(schema);
const from = (data) => wiringFrom(data, catalog, { env: { PORT: '1' } });

test.each([
  readFileSync(join(__dirname, 'fixtures/version-1.yaml'), 'utf8'),
  '',
  '{ $schema: x, version: "1" }',
  '{ select:, consumers: { BulkCheckout: }, lists: { Operations: }, values: }',
  'select: { Level: 1 }',
])('the JSON Schema and the loader both accept good file %#', async (text) => {
  expect(isValid(parse(text))).toBe(true);
  await expect(from(parse(text)).then(outcomeOf)).resolves.toBeDefined();
});

test.each([
  '[]',
  'version: 2',
  'selects: {}',
  'select: air',
  'select: { Shipping: }',
  'select: { Shipping: [air] }',
  'consumers: { BulkCheckout: sea }',
  'lists: { Operations: [audit] }',
  'lists: { Operations: { a: audit } }',
  'lists: { Operations: { a: } }',
  'lists: { Operations: { a: [[audit]] } }',
  'values: [1]',
])('the JSON Schema and the loader both refuse %s', async (text) => {
  expect(isValid(parse(text))).toBe(false);
  expect(await faultsOf(from(parse(text)))).toHaveLength(1);
});
