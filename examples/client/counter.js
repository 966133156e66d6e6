async function requestRefund(sale, items) {
  const body = JSON.stringify({ store: sale.store, saleId: sale.id, items });
  const response = await fetch('/refunds', { method: 'POST', body });
  return response.text();
}

module.exports = { requestRefund };
