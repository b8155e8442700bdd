import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { runInScope } from '../ambient.js';
import type { RequestLifetime } from './lifetime.js';

const endingsBySocket = new WeakMap<EventEmitter, Set<() => void>>();

/** One listener for each connection, however many requests it carries. */
function endingsOf(socket: EventEmitter): Set<() => void> {
  const known = endingsBySocket.get(socket);
  if (known) return known;
  const endings = new Set<() => void>();
  endingsBySocket.set(socket, endings);
  socket.once('close', () => endings.forEach((end) => end()));
  return endings;
}

/** These events come from the connection, so their listeners would otherwise run outside the request's scope. */
function emitInScope(emitter: EventEmitter, lifetime: RequestLifetime): void {
  const emit = emitter.emit.bind(emitter);
  emitter.emit = (...event: Parameters<typeof emit>) => runInScope(lifetime.scope, () => emit(...event));
}

/** Ends the lifetime when a `node:http` response is over, and makes the scope ambient in the events of both streams. */
export function followResponse(lifetime: RequestLifetime, request: IncomingMessage, response: ServerResponse): void {
  emitInScope(request, lifetime);
  emitInScope(response, lifetime);

  // A pipelined response that is still waiting its turn is not told when the connection closes.
  const endings = endingsOf(request.socket);
  const end = () => {
    endings.delete(end);
    lifetime.end(response.writableEnded ? 'complete' : 'aborted');
  };
  endings.add(end);
  response.once('close', end);
  if (response.closed || request.socket.destroyed) end();
}
