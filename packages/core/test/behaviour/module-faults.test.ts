import { inspect, KeywireError, named, type Builder } from 'keywire';
import { createContainer, errorOf, faultsOf } from '../support/container.js';
import { SCOPED, service, SINGLETON } from '../support/stand-ins.js';

describe('report', () => {
  const fault = new KeywireError('INVALID_BINDING', 'wiring.yaml:2:3: no such service.');
  const wiring = (builder: Builder) => builder.add(service('App', ['unbound'])).report(fault);

  test("puts a module's own fault before the others", () => {
    const faults = faultsOf(wiring);
    expect(faults[0]).toBe(fault);
    expect(faults.map(({ code }) => code)).toEqual(['INVALID_BINDING', 'MISSING_BINDING']);
  });

  test('is part of an inspection', () => {
    expect(inspect(wiring).faults[0]).toEqual({ code: fault.code, message: fault.message, path: [], edges: [] });
  });

  test('takes only a KeywireError', () => {
    expect(errorOf(() => createContainer((builder) => builder.report('oops' as any))).message).toBe(
      'INVALID_BINDING: report() needs a KeywireError, but got a string.',
    );
  });
});

describe('declaredAt', () => {
  test('shows in a fault that passes through the binding', () => {
    const [fault] = faultsOf((builder) => {
      builder.add(service('Checkout', ['Shipping'], SINGLETON));
      builder
        .bind('Shipping')
        .toClass(service('Sea', [], SCOPED))
        .named('sea');
      builder.bind('Shipping').toExisting(named('Shipping', 'sea')).declaredAt('wiring.yaml:3:13');
    });
    expect(fault!.message.split('\n').slice(1)).toEqual([
      '   Checkout (parameter 1) → Shipping → Shipping["sea"] (Sea)',
      '   Shipping is bound at wiring.yaml:3:13.',
      '   Make Checkout scoped, or inject factory(owned(Shipping)).',
    ]);
  });

  test('shows for each binding in a tie', () => {
    const [fault] = faultsOf((builder) => {
      builder.add(service('App', ['Port']));
      for (const file of ['a.yaml', 'b.yaml']) builder.bind('Port').toValue(80).declaredAt(file);
    });
    expect(fault!.message).toContain('Port is bound at a.yaml.\n   Port is bound at b.yaml.');
  });
});
