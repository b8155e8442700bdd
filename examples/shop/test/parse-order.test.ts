import { InvalidOrder } from '../src/domain/order.js';
import { parseOrder } from '../src/parse-order.js';

const item = { name: 'Cup', quantity: 1, priceCents: 450, weightGrams: 180 };
const order = { id: 'A', customer: 'Café', items: [item] };
const withItem = (change: object) => ({ ...order, items: [item, { ...item, ...change }] });

it('takes a number as an id, trims text and assumes no membership', () => {
  expect(parseOrder({ ...order, id: 7, customer: ' Café ' })).toEqual({ ...order, id: '7', member: false });
});

it.each([
  [null, 'order: must be an object with the fields id, customer, member, shipping, items, not null.'],
  [{ ...order, id: undefined }, 'id: is missing. Give text.'],
  [{ ...order, customer: ' ' }, 'customer: must be one line of text, not "".'],
  [{ ...order, customer: 'a\nb' }, 'customer: must be one line of text, not "a\\nb".'],
  [{ ...order, member: 'no' }, 'member: must be true or false, not "no".'],
  [
    { ...order, shiping: 'express' },
    'order: has no field "shiping". Its fields are: id, customer, member, shipping, items.',
  ],
  [{ ...order, items: [] }, 'items: must be a list of 1 to 500 items, not a list of 0.'],
  [{ ...order, items: '' }, 'items: must be a list of 1 to 500 items, not "".'],
  [withItem({ quantity: 0 }), 'items[1].quantity: must be a whole number from 1 to 10000, not 0.'],
  [withItem({ quantity: '2' }), 'items[1].quantity: must be a whole number from 1 to 10000, not "2".'],
  [withItem({ priceCents: 4.5 }), 'items[1].priceCents: must be a whole number from 0 to 10000000, not 4.5.'],
  [withItem({ priceCents: 1e21 }), 'items[1].priceCents: must be a whole number from 0 to 10000000, not 1e+21.'],
])('refuses %j', (data, problem) => {
  expect(() => parseOrder(data)).toThrow(new InvalidOrder([problem]));
});

it('reports every problem at once', () => {
  expect(() => parseOrder({ items: [item] })).toThrow(
    new InvalidOrder(['id: is missing. Give text.', 'customer: is missing. Give text.']),
  );
});
