import { handle, scopePerRequest } from '@keywire/express';
import type { ScopeSource } from '@keywire/node';
import express, { type Express, type Request } from 'express';
import { strategies, type Scope } from 'keywire';
import { PriceList, Tenant } from '../domain/price-lists.js';
import type { Logger } from '../logger.js';
import { HasClientLeft } from '../storage/transaction.js';
import { errorsAsJson, Refusal } from './errors.js';
import { jsonBody } from './json-body.js';
import { OrdersController } from './orders-controller.js';

function supplyScopeValues(scope: Scope, req: Request): void {
  const tenant = req.get('X-Tenant');
  const priceLists = scope.get(strategies(PriceList));
  if (!tenant || !priceLists.has(tenant)) {
    const problem = tenant ? `There is no tenant "${tenant}".` : 'The tenant is missing.';
    throw new Refusal(
      400,
      `${problem} Set the header X-Tenant to one of: ${priceLists.keys().map(String).join(', ')}.`,
    );
  }
  scope.set(Tenant, tenant).set(HasClientLeft, () => !req.socket.writable);
}

export function createApp(container: ScopeSource, log: Logger): Express {
  const app = express();
  app.use(scopePerRequest(container, supplyScopeValues));

  app.post('/orders', jsonBody, handle(OrdersController, 'place'));
  app.get('/orders', handle(OrdersController, 'list'));
  app.get('/orders/:id', handle(OrdersController, 'read'));

  app.use(() => {
    throw new Refusal(404, 'There is no such route. Use POST /orders, GET /orders or GET /orders/ID.');
  });
  app.use(errorsAsJson(log));
  return app;
}
