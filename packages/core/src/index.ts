export type { BindingOptions, BindingTarget, Builder, Module, Source } from './bindings/api.js';
export { createContainer, inspect, type Container, type ContainerOptions } from './container.js';
export {
  Injectable,
  Strategy,
  WhenInjectedInto,
  WhenWithin,
  type ClassAnnotation,
  type InjectableOptions,
  type StrategyOptions,
} from './decorators/classes.js';
export { dependenciesOf, type DeclaredDependency } from './decorators/dependencies-of.js';
export { Inject, Named, PostConstruct, PreDestroy, type InjectAnnotation } from './decorators/members.js';
export type {
  InspectedBinding,
  InspectedEdge,
  InspectedFault,
  InspectedKey,
  InspectedLoser,
  InspectedNode,
  InspectedProvider,
  InspectedRule,
  InspectedWarning,
  Inspection,
  InspectionQuery,
} from './diagnostics/inspection.js';
export { KeywireError, WiringError, type ErrorCode } from './model/errors.js';
export {
  all,
  consumer,
  factory,
  forward,
  fromScope,
  lazy,
  named,
  optional,
  owned,
  ownKey,
  sameKey,
  strategies,
  typeArgument,
  value,
} from './model/requests.js';
export { Resolver, type Owned, type Scope, type Strategies } from './model/resolver.js';
export { family, token } from './model/tokens.js';
export type {
  AbstractClass,
  Class,
  Consumer,
  DependenciesFor,
  Dependency,
  Family,
  Forward,
  Key,
  Lifetime,
  Request,
  Resolved,
  ResolvedAll,
  ServiceId,
  ServiceReference,
  Token,
} from './model/types.js';
