import { writeFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { join } from 'node:path';
import { esbuild } from './compilers.mjs';
import { binaries, whileServing } from './tools.mjs';

export const COMPATIBILITY_DATE = '2026-12-01';

/** Bundles a worker as Wrangler would, and serves it on loopback, with no way out to any network. */
export async function whileInWorkerd(folder, entry, flags, use) {
  await esbuild(folder, entry, 'worker.js', { conditions: ['workerd'], external: ['node:*', ...builtinModules] });
  const config = `
    using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "${COMPATIBILITY_DATE}",
          compatibilityFlags = ${JSON.stringify(flags)},
        )),
        (name = "internet", network = (allow = [])),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`;
  writeFileSync(join(folder, 'config.capnp'), config);
  return whileServing(folder, [binaries.workerd, 'serve', 'config.capnp', '--control-fd=1'], use);
}
