const assert = require('node:assert/strict');
const { test } = require('node:test');
const { printSale } = require('../src/printer');

test('a sale prints in the currency of its store', () => {
  const receipt = printSale({ id: 'S-1', store: 'lyon', items: [{ name: 'Teapot', cents: 2450 }] });
  assert.match(receipt, /Total +24,50 EUR/);
});
