/* global document */
let violations = 0;
let onMarker;
document.addEventListener('securitypolicyviolation', ({ blockedURI }) =>
  blockedURI === 'inline' ? onMarker() : violations++,
);

/** Violations are reported late but in order, so one made on purpose marks the end of those before it. */
async function takeViolations() {
  await new Promise((resolve) => {
    onMarker = resolve;
    document.head.append(Object.assign(document.createElement('script'), { textContent: `// ${Math.random()}` }));
  });
  const count = violations;
  violations = 0;
  return count;
}

async function reportBoth() {
  // Imported only now, so that a violation while Keywire loads is counted too.
  const { report } = await import('./report.js');
  const measured = async (codegen) => ({ ...(await report(codegen)), violations: await takeViolations() });
  return { never: await measured('never'), auto: await measured('auto') };
}

const body = await reportBoth().then(JSON.stringify, (error) => String(error.stack));
await fetch('/result', { method: 'POST', body });
