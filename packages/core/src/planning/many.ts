import type { Binding } from '../bindings/binding.js';
import { normalize } from '../model/keys.js';
import { isClass, prototypeOf } from '../model/reflection.js';
import type { Service } from '../model/tokens.js';
import type { Key } from '../model/types.js';
import { RUNTIME_KEY } from './context.js';
import type { Edge, Menu, Step } from './plan.js';
import { everyBinding, FALLBACK, match } from './selection.js';
import type { Site } from './site.js';

function underFirstKey(site: Site, binding: Binding): Edge {
  return site.reach(binding, binding.keys[0], binding.keys);
}

export function planAll(site: Site, service: Service): Edge {
  const asker = site.provider?.base;
  const belongs = (binding: Binding): boolean => !binding.fallback && !binding.isRedirect && binding.provider !== asker;
  return site.selecting(() => {
    const members = everyBinding(site.planner.table, service, site, belongs);
    const edges = members.map((binding) => underFirstKey(site, binding));
    return site.form({ kind: 'list' }, edges, service);
  });
}

/** A branch for each key of the service that holds here, and one for the fallback. */
function planMenu(site: Site, service: Service, keys: readonly (Key | undefined)[], except?: unknown): Menu {
  const branch = (sought: Key | undefined, key: Key | undefined): Edge | undefined => {
    const found = match(site.planner.table, service, sought, site);
    return found.length && found[0]!.provider !== except ? site.oneOf(found, service, key) : undefined;
  };
  const byKey = new Map<unknown, Edge>();
  for (const key of keys) {
    const edge = branch(key, key);
    if (edge) byKey.set(normalize(service, key), edge);
  }
  return { service, byKey, fallback: branch(FALLBACK, RUNTIME_KEY) };
}

function branchesOf({ byKey, fallback }: Menu): Edge[] {
  return fallback ? [...byKey.values(), fallback] : [...byKey.values()];
}

/** Chooses by the key that `chooser` gives at run time. */
export function planSwitch(site: Site, service: Service, chooser: Edge, isSelector: boolean): Edge {
  const keys = site.planner.table.keysOf(service);
  return site.selecting(() => {
    const menu = isSelector
      ? planMenu(site, service, keys, site.provider)
      : planMenu(site, service, [undefined, ...keys]);
    return site.form({ kind: 'switch', menu }, [chooser, ...branchesOf(menu)], service);
  });
}

export function planStrategies(site: Site, service: Service): Edge {
  const { table } = site.planner;
  return site.selecting(() => {
    const menu = planMenu(site, service, table.keysOf(service));
    const matches = (binding: Binding): boolean => !!binding.appliesTo || binding.keys.some(isClass);
    const matchers = everyBinding(table, service, site, matches).map((binding) => underFirstKey(site, binding));
    const byBinding = new Map(matchers.map((edge) => [edge.binding, edge]));
    const byClass = new Map<object, Edge>();
    for (const edge of menu.byKey.values()) {
      if (isClass(edge.key)) byClass.set(prototypeOf(edge.key), byBinding.get(edge.binding) ?? edge);
    }
    const step: Step = { kind: 'strategies', menu: { ...menu, matchers, byClass } };
    return site.form(step, [...branchesOf(menu), ...matchers], service);
  });
}
