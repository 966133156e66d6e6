const DEFAULT_LOCALE = { decimal: '.', currency: 'GBP' };

const LOCALES = new Map([
  ['lyon', { decimal: ',', currency: 'EUR' }],
  ['basel', { decimal: '.', currency: 'CHF' }],
]);

function localeOf(store) {
  return LOCALES.get(store) ?? DEFAULT_LOCALE;
}

module.exports = { localeOf };
