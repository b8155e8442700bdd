// Turns a model into real classes, tokens and modules.
import * as keywire from 'keywire';
import { BASES, FAMILY, MEMBERS, type Binding, type Level, type Request, type Wiring, type Wrapper } from './model.js';

/** What every constructor and factory makes. */
export class Made {
  field: unknown;

  constructor(
    readonly model: Partial<Binding> & { id: string },
    private readonly parameters: unknown[],
  ) {}

  get id() {
    return this.model.id;
  }

  get deps() {
    return hasField(this.model) ? [...this.parameters, this.field] : this.parameters;
  }
}

/** What the user's code does. Each method may throw. */
export interface Behaviour {
  /** The sync part of a construction: a constructor, a factory or a sync hook. */
  run(made: Made): void;
  /** The async part: an async factory or hook. */
  wait(made: Made): Promise<void>;
  finished(made: Made): void;
  release(made: Made, mayWait: boolean): unknown;
}

function hasField({ hasField, deps }: Partial<Binding>) {
  return !!hasField && deps!.length > 0;
}

function subclass(name: string, base: any = Object): any {
  return Object.defineProperty(class extends base {}, 'name', { value: name });
}

function addMethod(type, name: string | symbol, method: (this: Made) => unknown, decorator?) {
  const descriptor = { value: method, configurable: true, writable: true };
  Object.defineProperty(type.prototype, name, descriptor);
  decorator?.(type.prototype, name, descriptor);
}

export class RealWiring {
  private readonly ids = new Map<string, any>();
  private readonly classes = new Map<string, any>();

  constructor(
    private readonly wiring: Wiring,
    private readonly behaviour: Behaviour,
  ) {
    const family = keywire.family(FAMILY);
    this.ids.set(FAMILY, family);
    for (const [member, argument] of Object.entries(MEMBERS)) this.ids.set(member, family(subclass(argument)));
    for (const [name, base] of Object.entries(BASES)) {
      this.classes.set(name, subclass(name, this.classes.get(base!) ?? Made));
    }
    for (const binding of wiring.flatMap(({ bindings }) => bindings)) {
      this.classes.set(binding.id, this.classFor(binding));
    }
  }

  id(service: string) {
    if (!this.ids.has(service)) this.ids.set(service, keywire.token(service));
    return this.ids.get(service);
  }

  dependency(request: Request) {
    switch (request.form) {
      case 'one':
        return request.key ? keywire.named(this.id(request.service), request.key) : this.id(request.service);
      case 'sameKey':
      case 'all':
      case 'strategies':
        return keywire[request.form](this.id(request.service));
      case 'optional':
      case 'lazy':
      case 'owned':
        return keywire[request.form](this.dependency(request.of));
      case 'factory':
        return keywire.factory(this.dependency(request.of), ...request.parameters.map((service) => this.id(service)));
      case 'resolver':
        return keywire.Resolver;
      default:
        return keywire[request.form]();
    }
  }

  /** The root container and its descendants, as far as they can be created, and the error that stopped that. */
  build(codegen: keywire.ContainerOptions['codegen']) {
    const containers: keywire.Container[] = [];
    try {
      for (const level of this.wiring) {
        const module = this.moduleFor(level);
        containers.push(containers.at(-1)?.createChild(module) ?? keywire.createContainer(module, { codegen }));
      }
    } catch (error) {
      if (!(error instanceof keywire.WiringError)) throw error;
      return { containers, refusal: error };
    }
    return { containers };
  }

  private moduleFor({ bindings, wrappers }: Level): keywire.Module {
    return (builder) => {
      for (const binding of bindings) {
        const options = this.bindTarget(builder.bind(this.id(binding.service)), binding);
        if (options) this.applyOptions(options, binding);
      }
      for (const wrapper of wrappers) {
        builder.decorate(this.id(wrapper.service), this.wrapperClassFor(wrapper), { keys: wrapper.keys });
      }
    };
  }

  private classFor(model: Made['model']) {
    const { behaviour } = this;
    const isFinishedLater = model.hook || model.kind === 'asyncFactory';
    const type = class extends (this.classes.get(model.base!) ?? Made) {
      constructor(...parameters) {
        super(model, parameters);
        behaviour.run(this as any);
        if (!isFinishedLater) behaviour.finished(this as any);
      }
    };
    Object.defineProperty(type, 'name', { value: model.id });
    if (hasField(model)) keywire.Inject(this.dependency(model.deps!.at(-1)!))(type.prototype, 'field');

    const hooks = {
      sync(this: Made) {
        behaviour.run(this);
        behaviour.finished(this);
      },
      async async(this: Made) {
        await behaviour.wait(this);
        behaviour.finished(this);
      },
    };
    if (model.hook) addMethod(type, 'init', hooks[model.hook], keywire.PostConstruct());

    function release(this: Made) {
      return behaviour.release(this, model.disposer !== 'dispose');
    }
    if (model.disposer === 'preDestroy') addMethod(type, 'close', release, keywire.PreDestroy());
    else if (model.disposer && model.disposer !== 'onDispose') addMethod(type, Symbol[model.disposer], release);
    return type;
  }

  private wrapperClassFor({ id, service, deps }: Wrapper) {
    const type = this.classFor({ id, disposer: 'dispose' });
    keywire.Injectable({ deps: [this.id(service), ...deps.map((request) => this.dependency(request))] })(type);
    return type;
  }

  private bindTarget(target: keywire.BindingTarget<unknown>, binding: Binding) {
    const type = this.classes.get(binding.id);
    const deps = binding.deps.map((request) => this.dependency(request));
    switch (binding.kind) {
      case 'class':
        return target.toClass(type, hasField(binding) ? deps.slice(0, -1) : deps);
      case 'factory':
        return target.toFactory(deps, (...parameters) => new type(...parameters));
      case 'asyncFactory':
        return target.toAsyncFactory(deps, async (...parameters) => {
          const made = new type(...parameters);
          await this.behaviour.wait(made);
          this.behaviour.finished(made);
          return made;
        });
      case 'value':
        return target.toValue(binding.id);
      case 'alias':
        return target.toExisting(deps[0]);
      case 'selector':
        return target.toStrategy(deps, (key) => key ?? binding.choice);
      case 'scopeValue':
        return target.toScopeValue();
      case 'argument':
        return target.toArgument();
    }
  }

  private applyOptions(options: keywire.BindingOptions<any>, binding: Binding) {
    const classes = (names: string[]) => names.map((name) => this.classes.get(name) ?? subclass(name));
    if (binding.lifetime === 'singleton') options.singleton();
    if (binding.lifetime === 'scoped') options.scoped(binding.scopeName);
    if (binding.keys.length) options.named(...binding.keys);
    if (binding.appliesTo) options.appliesTo((input) => input === binding.appliesTo);
    if (binding.fallback) options.fallback();
    if (binding.primary) options.primary();
    if (binding.order) options.order(binding.order);
    if (binding.injectedInto.length) options.whenInjectedInto(...classes(binding.injectedInto));
    if (binding.within.length) options.whenWithin(...classes(binding.within));
    if (binding.disposer === 'onDispose') options.onDispose((made) => this.behaviour.release(made, true));
  }
}
