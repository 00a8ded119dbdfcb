// A small project with one failing test, for the pictures.
export const SAMPLE_PROJECT = {
  'package.json': JSON.stringify({ name: 'shop', type: 'module' }),
  'src/cart.js': `const RATES = { standard: 0.2, books: 0 };

export function subtotal(items) {
  return items.reduce((sum, item) => sum + item.price * item.count, 0);
}

export function discount(items, coupon) {
  if (!coupon || coupon.expired) return 0;
  return subtotal(items) * coupon.percent;
}

export const tax = (item) => item.price * RATES[item.kind];
`,
  'test/cart.test.js': `import assert from 'node:assert/strict';
import test from 'node:test';
import { discount, subtotal } from '../src/cart.js';

const items = [{ price: 40, count: 2 }];
Error.stackTraceLimit = 0;

test('adds up the subtotal', () => assert.equal(subtotal(items), 80));
test('ignores an expired coupon', () => assert.equal(discount(items, { expired: true }), 0));
test('gives a discount of ten percent', () => assert.equal(discount(items, { percent: 10 }), 8));
`,
};
