import { handle, scopePerRequest } from '@keywire/express';
import express, { type NextFunction, type Request, type Response } from 'express';
import { createContainer, token } from 'keywire';

declare class Orders {
  total: number;
  list(req: Request, res: Response): Promise<void>;
  show(req: Request<{ id: string }>, res: Response<{ id: string }>): Response;
  guard: (req: Request, res: Response, next: NextFunction) => void;
  headersOnly(req: Pick<Request, 'headers'>): void;
  data(req: Request): Promise<string[]>;
  byId(id: number): void;
  private hidden(req: Request): void;
}

const Host = token<string>('Host');
const app = express();
app.use(scopePerRequest(createContainer(), (scope, req) => scope.set(Host, req.hostname)));
app.get('/', handle(Orders, 'guard'), handle(Orders, 'headersOnly'), handle(token<Orders>('Orders'), 'list'));
app.get('/:id', handle(Orders, 'show'));
app.get('/', (req, res) => res.send(req.scope.get(Host).toUpperCase()));

// @ts-expect-error no such method
handle(Orders, 'lsit');
// @ts-expect-error not a method
handle(Orders, 'total');
// @ts-expect-error not a handler's parameters
handle(Orders, 'byId');
// @ts-expect-error Express would never send the result
handle(Orders, 'data');
// @ts-expect-error private
handle(Orders, 'hidden');
// @ts-expect-error the scope is typed
app.get('/', (req) => req.scope.set(Host, 1));
