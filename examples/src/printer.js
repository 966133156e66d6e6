const { localeOf } = require('./locales');
const { renderReceipt } = require('./receipt');

function printSale(sale) {
  return renderReceipt(`Sale ${sale.id}`, sale.items, localeOf(sale.store));
}

function printRefund(refund) {
  const items = refund.items.map((item) => ({ name: item.name, cents: -item.cents }));
  return renderReceipt(`Refund of ${refund.saleId}`, items);
}

module.exports = { printSale, printRefund };
