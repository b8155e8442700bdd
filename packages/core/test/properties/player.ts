// Plays operations on Keywire or on the reference, and writes down what each gave.
import { KeywireError } from 'keywire';
import { isClass, isHandle, isOwned, useHandle } from './handles.js';
import { Ledger } from './ledger.js';
import { nthNewest, SCOPE_VALUE, type Operation, type Request, type Wiring } from './model.js';
import { Attempt, Interpreter, ReferenceScope } from './reference/interpreter.js';
import { RealWiring } from './wiring-from-model.js';

type Outcome = { value: any } | { code: string; message?: string; path?: readonly string[] };

/** One call. In `graph`, an object is numbered when first seen and is only that number after, which shows sharing. */
export interface Entry {
  operation: Operation;
  graph?: string;
  code?: string;
  message?: string;
  path?: readonly string[];
}

interface Subject {
  containers: any[];
  attempt(call: () => unknown, position: number): Promise<Outcome>;
  get(owner, request: Request, mayWait: boolean): unknown;
  createScope(owner, name?: string, value?: string): unknown;
  fetched?(handle, value): void;
}

/** Repeats are there to make a plan hot. They stop early where that would be slow, or where no plan runs. */
const MOST_OBJECTS = 1500;
const NEVER_RUNS = /BINDING|DEPENDENCY|DISPOSED/;

async function play(subject: Subject, operations: Operation[]) {
  const entries: Entry[] = [];
  const owners = [...subject.containers];
  const handles: unknown[] = [];
  const numbers = new Map<unknown, number>();

  function describe(thing): string {
    if (isClass(thing)) return thing.name;
    if (Object(thing) !== thing) return String(thing);
    if (numbers.has(thing)) return `#${numbers.get(thing)}`;
    numbers.set(thing, numbers.size);
    const number = `#${numbers.get(thing)}`;
    if (Array.isArray(thing)) return `${number}[${thing.map(describe).join(', ')}]`;
    if (isOwned(thing)) return `${number}=owned(${describe(thing.value)})`;
    if (!isHandle(thing)) return `${number}=${thing.id}(${thing.deps.map(describe).join(', ')})`;
    handles.push(thing);
    return `${number}=handle`;
  }

  async function note(operation: Operation, call: () => unknown, show = describe) {
    const outcome = await subject.attempt(call, entries.length);
    entries.push('value' in outcome ? { operation, graph: show(outcome.value) } : { operation, ...outcome });
    return 'value' in outcome ? outcome.value : undefined;
  }

  for (const operation of operations) {
    const owner = 'owner' in operation && nthNewest(owners, operation.owner);
    const handle = 'handle' in operation && nthNewest(handles, operation.handle);
    const createScope = (name?, value?) =>
      note(
        operation,
        () => subject.createScope(owner, name, value),
        () => 'scope',
      );
    const times = 'times' in operation ? operation.times : 1;
    const objectsBefore = numbers.size;
    for (let done = 0; done < times; done++) {
      if (done > 1 && (numbers.size - objectsBefore > MOST_OBJECTS || NEVER_RUNS.test(entries.at(-1)!.code ?? '')))
        break;
      if (operation.type === 'createScope') {
        const scope = await createScope(operation.name, operation.value);
        if (scope) owners.push(scope);
      } else if (operation.type === 'get' || operation.type === 'getAsync') {
        const from = operation.inNewScope ? await createScope() : owner;
        if (from) await note(operation, () => subject.get(from, operation.request, operation.type === 'getAsync'));
      } else if (operation.type === 'useHandle') {
        if (!handle) break;
        const value = await note(operation, () => useHandle(handle, operation.method, operation.key));
        subject.fetched?.(handle, value);
      } else await note(operation, () => owner.dispose());
    }
  }
  return entries;
}

/** Plays on as many containers as Keywire accepts, then disposes them. Every `failEvery`th construction throws. */
export async function playOnKeywire(wiring: Wiring, operations: Operation[], codegen, failEvery = Infinity) {
  let constructions = 0;
  const ledger = new Ledger();
  const real = new RealWiring(wiring, {
    run({ model }) {
      if (model.throws || ++constructions % failEvery === 0) throw new Error(`${model.id} is broken`);
    },
    wait: async () => {},
    finished: (made) => ledger.finished(made),
    release(made, mayWait) {
      ledger.releasing(made);
      return mayWait ? Promise.resolve().then(() => ledger.released(made)) : ledger.released(made);
    },
  });
  const { containers, refusal } = real.build(codegen);
  const subject: Subject = {
    containers,
    async attempt(call) {
      try {
        return { value: await call() };
      } catch (error) {
        if (!(error instanceof KeywireError)) throw error;
        return { code: error.code, message: error.message, path: error.path };
      }
    },
    get: (owner, request, mayWait) => owner[mayWait ? 'getAsync' : 'get'](real.dependency(request)),
    createScope(owner, name, value) {
      const scope = owner.createScope(name);
      return value ? scope.set(real.id(SCOPE_VALUE), value) : scope;
    },
    fetched: (handle, value) => ledger.fetched(handle, value),
  };
  const entries = containers.length ? await play(subject, operations) : [];
  await containers[0]?.dispose();
  return { entries, ledger, refusal, accepted: wiring.slice(0, containers.length) };
}

/** Where the rules allow a call more than one outcome, the reference takes the one in `seen`, if that is among them. */
export async function playOnReference(wiring: Wiring, operations: Operation[], seen: Entry[]) {
  const interpreter = new Interpreter(wiring);
  const successes: Attempt[] = [];
  const containers: ReferenceScope[] = [];
  for (const depth of wiring.keys()) containers.push(new ReferenceScope(depth, containers.at(-1)));
  const subject: Subject = {
    containers,
    async attempt(call, position) {
      const attempt = (interpreter.attempt = new Attempt());
      const value = call();
      const certain = attempt.waits && !attempt.canWait ? [...attempt.errors, 'ASYNC_REQUIRED'] : attempt.errors;
      const possible = attempt.mayWait && !attempt.canWait ? [...certain, 'ASYNC_REQUIRED'] : certain;
      const code = possible.find((each) => each === seen[position]?.code) ?? certain[0];
      if (code) return { code };
      for (const commit of attempt.onSuccess) commit();
      successes.push(attempt);
      return { value };
    },
    get(owner, request, mayWait) {
      interpreter.attempt.canWait = mayWait;
      return interpreter.get(owner, request);
    },
    createScope: (owner, name, value) => Object.assign(interpreter.createScope(owner, name) ?? {}, { value }),
  };
  return { entries: containers.length ? await play(subject, operations) : [], successes };
}
