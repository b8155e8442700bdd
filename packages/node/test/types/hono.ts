import { handle, scopePerRequest } from '@keywire/hono';
import { Hono, type Context, type Next } from 'hono';
import { hc } from 'hono/client';
import { createContainer, token } from 'keywire';

type Env = { Bindings: { REGION: string } };

class Orders {
  async guard(c: Context, next: Next) {
    await next();
  }
  show(c: Context<Env, '/:id'>) {
    return c.json({ id: c.req.param('id') });
  }
  data(c: Context) {
    return { path: c.req.path };
  }
  byId(id: number) {
    return new Response(`${id}`);
  }
}

const Host = token<string>('Host');
const app = new Hono<Env>()
  .use(scopePerRequest(createContainer(), (scope, c) => scope.set(Host, c.req.url)))
  .use(handle(Orders, 'guard'))
  .get('/:id', handle(Orders, 'show'));
app.get('/', (c) => c.text(c.get('scope').get(Host) + c.var.scope.get(Host)));

// The typed client sees through handle.
const shown = await (await hc<typeof app>('')[':id'].$get({ param: { id: '1' } })).json();
shown.id.toUpperCase();
// @ts-expect-error not in the response
shown.name.toUpperCase();

// @ts-expect-error not a response
handle(Orders, 'data');
// @ts-expect-error not a handler's parameters
handle(Orders, 'byId');
// @ts-expect-error the scope is typed
app.get('/', (c) => c.text(`${c.get('scope').set(Host, 1)}`));
