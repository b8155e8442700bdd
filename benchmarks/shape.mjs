import assert from 'node:assert/strict';

/**
 * Checks two results of each operation against the graph: the right classes in the right places, and exactly
 * the objects that the lifetimes call for, so that no library gains by sharing what it should build.
 */
export async function checkShape({ roots }, operate) {
  const singletons = new Map();
  const objects = new Set();
  let expected = 0;
  for (const turn of [...roots.keys(), ...roots.keys()]) {
    const scope = new Map();
    const visit = (instance, node) => {
      assert.equal(instance?.constructor.name, node.name);
      const shared = { singleton: singletons, scoped: scope }[node.lifetime];
      if (shared?.has(node)) return assert.equal(instance, shared.get(node), `${node.name} is not shared`);
      shared?.set(node, instance);
      objects.add(instance);
      expected++;
      if (node.disposable) assert.ok(instance.isDisposed, `${node.name} was not disposed`);
      node.deps.forEach((dep, index) => visit(instance[`d${index}`], dep));
    };
    visit(await operate(turn), roots[turn]);
  }
  assert.equal(objects.size, expected, 'the number of distinct objects is wrong');
}
