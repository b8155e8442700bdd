import { join } from 'node:path';
import ts from 'typescript';

test("the built adapters' types accept what fits each framework, and nothing else", () => {
  const files = ['express', 'fastify', 'hono'].map((name) => join(__dirname, `types/${name}.ts`));
  const program = ts.createProgram(files, {
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
    module: ts.ModuleKind.Preserve,
    types: ['node'],
    strict: true,
    skipLibCheck: true,
  });
  const complaints = files.flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
  expect(ts.formatDiagnostics(complaints, ts.createCompilerHost({}))).toBe('');
});
