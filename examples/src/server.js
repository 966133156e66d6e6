const { createServer } = require('node:http');
const { printRefund, printSale } = require('./printer');
const { Router } = require('./router');

const router = new Router();
router.post('/sales', (request) => printSale(request.body));
router.post('/refunds', (request) => printRefund(request.body));

const server = createServer((request, response) => router.handle(request, response));
server.listen(process.env.PORT ?? 4700, '127.0.0.1', () => {
  console.log(`Till is listening on port ${server.address().port}`);
});
