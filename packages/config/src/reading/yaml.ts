import { Composer, isScalar, Lexer, Parser, type CST, type Document, type YAMLError } from 'yaml';
import { refuse, type Fault } from '../faults.js';
import { MOST_LEVELS, TOO_DEEP } from './limits.js';
import type { Source } from './source.js';
import { refuseSyntax } from './syntax.js';
import { scalar, type Node } from './tree.js';
import { YamlConverter } from './yaml-nodes.js';

// The library's check for duplicate keys takes quadratic time; ours comes later.
const OPTIONS = { uniqueKeys: false, schema: 'core', resolveKnownTags: false, merge: false } as const;

/** The library recurses, so it is stopped as soon as its stack shows too many levels. */
function* tokensOf(source: Source): Generator<CST.Token> {
  const parser = new Parser();
  const documentAndScalar = 2;
  for (const lexeme of new Lexer().lex(source.text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > MOST_LEVELS + documentAndScalar) {
      refuse(source.at(parser.stack[MOST_LEVELS + 1]!.offset), TOO_DEEP);
    }
  }
  yield* parser.end();
}

/** The library makes an Error for each slip. With stack traces, a file of garbage would stall the process. */
function compose(source: Source): Document.Parsed[] {
  const { stackTraceLimit } = Error;
  const tokens = [...tokensOf(source)];
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return [...new Composer(OPTIONS).compose(tokens, true, source.text.length)];
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}

function toFault(source: Source, { pos: [offset], message }: YAMLError): Fault {
  const remedy = (): string =>
    /[[{].*\$\{/.test(source.lineAround(offset).slice(0, 200)) ? 'Inside [ ] or { }, put "${NAME}" in quotes.' : '';
  return { at: source.at(offset), what: `this is no valid YAML: ${message.slice(0, 200)}.`, remedy };
}

function hasContent({ contents }: Document.Parsed): boolean {
  return !!contents && !(isScalar(contents) && contents.value === null);
}

export function readYaml(source: Source): Node {
  const documents = compose(source);
  const errors = documents.flatMap(({ errors, warnings }) => [...errors, ...warnings]);
  if (errors.length)
    refuseSyntax(
      source,
      errors.map((error) => toFault(source, error)),
    );
  const [first, second] = documents.filter(hasContent);
  if (second) {
    refuse(source.at(second.range[0]), { what: 'a second YAML document starts here.', remedy: 'Join the two.' });
  }
  return first ? new YamlConverter(source).convert(first.contents!, 0) : scalar(source.at(0), null);
}
