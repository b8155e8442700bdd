import { handle, scopePerRequest } from '@keywire/fastify';
import fastify, { type FastifyReply, type FastifyRequest } from 'fastify';
import { createContainer, token } from 'keywire';

interface Show {
  Params: { id: string };
  Reply: { id: string };
}

declare class Orders {
  total: number;
  list(): Promise<string[]>;
  remove(request: FastifyRequest, reply: FastifyReply): FastifyReply;
  show(request: FastifyRequest<Show>, reply: FastifyReply<Show>): { id: string };
  byId(id: number): string;
}

const Host = token<string>('Host');
const app = fastify();
app.register(scopePerRequest(createContainer(), (scope, request) => scope.set(Host, request.hostname)));
app.get('/', handle(Orders, 'list'));
app.route({ method: 'DELETE', url: '/', handler: handle(Orders, 'remove') });
app.get<Show>('/:id', handle(Orders, 'show'));
app.get('/:id', handle(Orders, 'show'));
app.get('/', (request) => request.scope.get(Host).toUpperCase());

// @ts-expect-error not a method
handle(Orders, 'total');
// @ts-expect-error not a handler's parameters
handle(Orders, 'byId');
// @ts-expect-error not what the route replies with
app.get<Show>('/:id', handle(Orders, 'list'));
// @ts-expect-error the scope is typed
app.get('/', (request) => request.scope.set(Host, 1));
