// Names that would be syntax, if a format let them.
import { named, token } from 'keywire';

export const names = [
  '</script><b id="bold">x</b>',
  '<!-- \'a\' &amp; "b"',
  'back\\slash \\N\\',
  'two\nlines \u001b[31m \u009b \u202e',
  '"]; n0 -> n1 [label="',
  'end --> `a` |b| %% #35; $$c$$ fa:fa-x',
];

export default function awkward(builder) {
  const services = names.map((name) => token(name));
  services.forEach((service, index) => builder.bind(service).toValue(index).named(names[index]));
  const needs = services.map((service, index) => named(service, names[index]));
  builder.bind(token('Root')).toFactory([...needs, token(`missing ${names[3]}`)], Object);
}
