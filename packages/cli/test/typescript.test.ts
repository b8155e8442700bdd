// Each run starts a compiler, so the other set-ups are in slow/packed.test.mjs.
import { project } from './command.js';

test('loads TypeScript with emitted types, where an interface is imported like a class', async () => {
  const { keywire } = project({
    'ports.ts': `export interface Clock {} export class Mailer {}`,
    'wiring.ts': `
      import { Inject, Injectable } from 'keywire';
      import { Clock, Mailer } from './ports.js';
      @Injectable() class App { constructor(mailer: Mailer, @Inject('Clock') clock: Clock) {} }
      export default [(b) => b.add(App), (b) => b.bind(Mailer).toSelf(), (b) => b.bind('Clock').toValue(Date)];`,
  });
  expect(await keywire('explain', 'wiring.ts', 'App')).toEqual({
    code: 0,
    stdout: 'App [transient]\n├─ parameter 1: Mailer [transient]\n└─ parameter 2: Clock [value]\n',
    stderr: '',
  });
});

test('a syntax error in an imported file gets one message, with its place', async () => {
  const { keywire } = project({ 'wiring.ts': `import './bad';`, 'bad.ts': '\nconst a: = 1;' });
  expect(await keywire('check', 'wiring.ts')).toEqual({
    code: 2,
    stdout: '',
    stderr: 'error: Syntax error at bad.ts:2:10: Type expected.\n',
  });
});
