export { isolate, type Isolated, type IsolateOptions } from './isolate.js';
export { mock, type Mock, type MockOptions } from './mock.js';
export type { Override, Overrides } from './overrides.js';
export { createTestContainer } from './test-container.js';
