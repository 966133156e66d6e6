const { json } = require('node:stream/consumers');

class Router {
  routes = new Map();

  post(path, handler) {
    this.routes.set(`POST ${path}`, handler);
  }

  async handle(request, response) {
    const handler = this.routes.get(`${request.method} ${request.url}`);
    if (!handler) return response.writeHead(404).end();
    try {
      request.body = await json(request);
      response.end(handler(request));
    } catch (error) {
      console.error(error);
      response.writeHead(500).end('The receipt could not be printed.\n');
    }
  }
}

module.exports = { Router };
