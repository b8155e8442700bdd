/** Every package ships ESM and CommonJS, each with its own types. */
export const library = {
  entry: 'src/index.ts',
  format: ['esm', 'cjs'],
  target: 'es2022',
  fixedExtension: true,
  dts: true,
  // The outputs have fixed names, and a program may be loading them.
  clean: false,
  checks: { pluginTimings: false },
  logLevel: 'warn',
};
