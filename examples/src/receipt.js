const WIDTH = 32;

function money(cents, locale) {
  const mark = locale.decimal;
  const amount = (cents / 100).toFixed(2).replace('.', mark);
  return `${amount} ${locale.currency}`;
}

function row(label, cents, locale) {
  const price = money(cents, locale);
  return label + price.padStart(WIDTH - label.length);
}

function renderReceipt(title, items, locale) {
  const lines = [title, '-'.repeat(WIDTH)];
  let total = 0;
  for (const item of items) {
    lines.push(row(item.name, item.cents, locale));
    total += item.cents;
  }
  lines.push(row('Total', total, locale));
  return lines.join('\n');
}

module.exports = { renderReceipt };
