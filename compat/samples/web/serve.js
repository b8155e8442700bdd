/* global Bun, Deno */
// Serves the compiled app on a free loopback port in the host's own way, and prints the port.
import app from '../dist/app.js';

const address = { hostname: '127.0.0.1', port: 0 };
const announce = ({ port }) => console.log(JSON.stringify({ port }));

if (globalThis.Bun) announce(Bun.serve({ ...address, fetch: app.fetch }));
else if (globalThis.Deno) Deno.serve({ ...address, onListen: announce }, app.fetch);
else (await import('@hono/node-server')).serve({ ...address, fetch: app.fetch }, announce);
