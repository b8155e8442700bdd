import { types } from 'node:util';
import type { Container, inspect, Inspection, InspectionQuery, Module } from 'keywire';
import { Failure } from '../failure.js';
import { shown } from './files.js';
import type { Target } from './protocol.js';

export interface Keywire {
  readonly inspect: typeof inspect;
}

type Inspector = (query?: InspectionQuery) => Inspection;

const EXPECTED = 'Export a module, which is a function of a builder, a list of modules, or a container.';

function isClass(thing: unknown): boolean {
  return typeof thing === 'function' && /^class\b/.test(Function.prototype.toString.call(thing));
}

function isModule(thing: unknown): thing is Module {
  return typeof thing === 'function' && !isClass(thing);
}

function isContainer(thing: unknown): thing is Container {
  const { inspect, createChild } = Object(thing) as Partial<Container>;
  return typeof inspect === 'function' && typeof createChild === 'function';
}

function describe(thing: unknown): string {
  if (Array.isArray(thing)) return `a list that holds ${describe(thing.find((each) => !isModule(each)))}`;
  if (thing === null || thing === undefined) return String(thing);
  if (isClass(thing)) return 'a class';
  return typeof thing === 'object' ? 'an object' : `a ${typeof thing}`;
}

function pickExport(exports: unknown, { file, exportName }: Target): unknown {
  const named = Object(exports) as Record<string, unknown>;
  if (Object.hasOwn(named, exportName)) return named[exportName];
  // What `module.exports = …` gives is the default export, unless it is a bag of named ones.
  const isBag = types.isModuleNamespaceObject(exports) || Object.getPrototypeOf(named) === Object.prototype;
  if (exportName === 'default' && !isBag) return exports;
  const names = Object.keys(named);
  throw new Failure(
    `${shown(file)} has no ${exportName === 'default' ? 'default export' : `export named ${exportName}`}.`,
    names.length ? `It exports ${names.join(', ')}. Pick one with --export NAME.` : EXPECTED,
  );
}

/** Finds the wiring among a file's exports. */
export async function inspectorOf(
  exports: unknown,
  target: Target,
  keywire: () => Promise<Keywire>,
): Promise<Inspector> {
  const wiring = await pickExport(exports, target);
  if (isContainer(wiring)) return (query) => wiring.inspect(query);

  const subject = `The ${target.exportName} export of ${shown(target.file)}`;
  const modules: unknown[] = [wiring].flat();
  if (!modules.every(isModule)) throw new Failure(`${subject} is ${describe(wiring)}.`, EXPECTED);
  const { inspect } = await keywire();
  return (query) => {
    const inspection = inspect(modules, query);
    if (inspection.services.length || inspection.faults.length) return inspection;
    // Any function passes for a module, and to call this one sound would be false comfort.
    throw new Failure(`${subject} binds nothing.`, 'If it is a function that returns the wiring, export its result.');
  };
}
