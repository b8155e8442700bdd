import { Exit } from '../failure.js';
import { WiringFile, type LoadOptions } from '../loading/wiring-file.js';
import { showFault } from '../text/terminal.js';
import { treeOf } from '../text/tree.js';
import { findConsumer, findKey, findService } from './lookup.js';

export interface ExplainOptions extends LoadOptions {
  readonly key?: string;
  readonly consumer?: string;
}

export async function explain(path: string, name: string, options: ExplainOptions): Promise<Exit> {
  using file = new WiringFile(path, options);
  const wiring = await file.inspect();
  const service = findService(wiring, name);
  const key = options.key === undefined ? undefined : findKey(wiring, service, options.key);
  const answer = await file.inspect({
    service,
    key,
    consumer: options.consumer === undefined ? undefined : findConsumer(wiring, options.consumer),
  });

  // A key that only the fallback serves is planned as a choice at run time, and comes back without the key.
  const asAsked = answer.edges.map((edge) => (edge.query && key !== undefined ? { key, ...edge, via: [] } : edge));
  const { text, edges } = treeOf({ ...answer, edges: asAsked });
  const faults = answer.faults.filter((fault) => edges.has(asAsked[fault.edges.at(-1) ?? -1]!));
  process.stdout.write([text, ...new Set(faults.map(showFault))].join('\n'));
  return faults.length || [...edges].some(({ rule }) => rule === 'fault') ? Exit.faulty : Exit.sound;
}
