import { join } from 'node:path';

export const fixture = (name) => join(__dirname, '../../fixtures/logs', `${name}.log`);

/** Enough ordinary lines that a log is searched for markers rather than read whole. */
export const ordinary = (count = 24_000) =>
  '2025-03-04 10:00:00,000 INFO shop.web GET /health answered 200 in 1.5 ms\n'.repeat(count);

export const stack = (name, message = 'no cart') =>
  `Error: ${message}\n    at ${name} (/app/cart.js:3:9)\n    at main (/app/main.js:8:1)`;

/** A name of letters alone for each number, since a fingerprint ignores numbers. */
export const nameFor = (number) => `do${String(number).replace(/\d/g, (digit) => 'KLMNOPQRST'[digit])}`;

export const jsonLines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

export const counts = ({ failures }) => failures.map(({ count }) => count);
