import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { whileRunning } from './tools.mjs';

export const POLICY = "default-src 'none'; script-src 'self'; connect-src 'self'";

const FLAGS = [
  '--headless',
  '--disable-gpu',
  '--no-first-run',
  // Nothing but the page's own server can be reached.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--no-proxy-server',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // Chromium does not start as root with its sandbox on.
  ...(process.getuid() === 0 ? ['--no-sandbox'] : []),
];

/** Opens a page that runs src/page.js beside the bundle report.js, and gives what it posts back. */
export async function runInChromium(folder) {
  const script = (file) => ['text/javascript', readFileSync(join(folder, file))];
  const files = new Map([
    ['/', ['text/html', '<!doctype html><script type="module" src="page.js"></script>']],
    ['/page.js', script('src/page.js')],
    ['/report.js', script('report.js')],
  ]);
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') server.emit('result', await text(request));
    const [type, content] = files.get(request.url) ?? ['text/plain', ''];
    response.writeHead(200, { 'content-type': type, 'content-security-policy': POLICY }).end(content);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const page = `http://127.0.0.1:${server.address().port}/`;
  const command = [process.env.CHROMIUM ?? 'chromium', ...FLAGS, `--user-data-dir=${join(folder, 'profile')}`, page];
  try {
    const [result] = await whileRunning(folder, command, () => once(server, 'result'));
    return result;
  } catch (cause) {
    if (cause.code !== 'ENOENT') throw cause;
    throw new Error('Chromium was not found. Put `chromium` on PATH, or set CHROMIUM to its path.', { cause });
  } finally {
    server.close().closeAllConnections();
  }
}
