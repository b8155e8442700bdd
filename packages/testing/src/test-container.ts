import {
  createContainer,
  inspect,
  type Builder,
  type Container,
  type ContainerOptions,
  type Inspection,
  type Module,
} from 'keywire';
import { nameOf, refuse, showKey, suggest } from './messages.js';
import { applyOverrides, readOverrides, show, type Overrides, type Replacement } from './overrides.js';

function expectBound(builder: Builder, replacement: Replacement, modules: readonly Module[]): void {
  const { service, key } = replacement;
  if (builder.has(service, key)) return;
  const what = `${show(replacement)} matches no binding.`;
  if (builder.has(service)) {
    const keys = builder.keysOf(service).map(showKey).join(', ');
    refuse(what, keys ? `${nameOf(service)} has the keys ${keys}.` : `${nameOf(service)} has no keys: leave it out.`);
  }
  const { services, bindings } = inspect(modules);
  const bound = bindings.map((binding) => services[binding.service]!);
  refuse(what, suggest(service, bound), 'To add a service, or to shadow one from addSource(), bind it in a module.');
}

/** An `@Injectable` class always counts as bound, even where the app only names it in another service's `toClass`. */
function expectAskedFor(replacement: Replacement, { services, bindings, edges }: Inspection): void {
  const name = nameOf(replacement.service);
  const isAskedFor = edges.some(({ from, service }) => from !== undefined && services[service!] === name);
  const behind = bindings
    .filter((binding) => binding.origin === 'bound' && binding.kind === 'class' && binding.name === name)
    .map((binding) => services[binding.service]!)
    .find((service) => service !== name);
  if (isAskedFor || behind === undefined) return;
  refuse(
    `${show(replacement)} would change nothing: ${name} is only the class behind ${behind}.`,
    `Write override(${behind}). If a class does ask for ${name} itself, add() that class in a module.`,
  );
}

/**
 * A new container from the app's modules, with some bindings replaced. Overrides apply after every module.
 * One that matches no binding is an `INVALID_BINDING` error.
 */
export function createTestContainer(
  modules: Module | readonly Module[],
  overrides?: Overrides | readonly Overrides[],
  options?: ContainerOptions,
): Container {
  const app = [modules].flat();
  const replacements = readOverrides(overrides);
  const replace: Module = (builder) => {
    for (const replacement of replacements) expectBound(builder, replacement, app);
    applyOverrides(builder, replacements);
  };
  const container = createContainer([...app, (builder) => builder.useLast(replace)], options);

  const ofClasses = replacements.filter(({ service }) => typeof service === 'function' && !('familyName' in service));
  const inspection = ofClasses.length ? container.inspect() : undefined;
  for (const replacement of ofClasses) expectAskedFor(replacement, inspection!);
  return container;
}
