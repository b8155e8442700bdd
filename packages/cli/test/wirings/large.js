import { token } from 'keywire';

/** 2,000 services in 40 layers, each needing three of the next layer and the one logger: some 3^39 paths. */
export default function large(builder) {
  const Logger = token('Logger');
  const services = Array.from({ length: 1999 }, (_, index) => token(`Service${index}`));
  builder.bind(Logger).toFactory([], Object).singleton();
  services.forEach((service, index) => {
    const layer = Math.floor(index / 50);
    const needs = [0, 7, 23].flatMap((step) => services[(layer + 1) * 50 + ((index * 3 + step) % 50)] ?? []);
    const lifetime = layer < 2 ? 'transient' : layer < 20 ? 'scoped' : 'singleton';
    const binding = builder.bind(service).toFactory([...needs, Logger], Object);
    binding[lifetime]();
  });
}
