/** The substitution that string(CONFIGURE), file(CONFIGURE) and configure_file() share. */
import { withoutCarriageReturns } from '../../text/ascii.ts';
import { beforeNul } from '../../text/regex.ts';
import { replacing, rewrite } from '../../text/rewriting.ts';
import { isTruthy } from '../../values/truth.ts';
import { type Text, type Value, asText, choice, concat, firstUnknown } from '../../values/value.ts';
import type { Call } from '../machine/call.ts';
import { checkSize } from './checks.ts';

export interface Style {
  readonly atOnly: boolean;
  readonly escapeQuotes: boolean;
}

export function configureText(call: Call, template: Text, style: Style): Text {
  const known = knownTemplate(call, template);
  if (known === undefined) return call.unknown();
  const expander = new Expander(call, style);
  return known.includes('cmakedefine') ? expander.lines(known, '\n') : expander.expand(known);
}

/** A file is configured line by line. Each line ends in `newline`; a last one that had no end gets `lastNewline`. */
export function configureLines(call: Call, template: Text, style: Style, newline: string, lastNewline: string): Text {
  const known = knownTemplate(call, template);
  if (known === undefined) return call.unknown();
  const text = new Expander(call, style).lines(withoutCarriageReturns(known), newline);
  return known === '' || known.endsWith('\n') ? text : concat([text, lastNewline]);
}

/** Tells the rules that a variable may be read here although no read is recorded. */
export function readsUnseen(call: Call): void {
  call.report('unseen-code', 'It is not known which variables the template reads.');
}

function knownTemplate(call: Call, template: Text): string | undefined {
  if (firstUnknown(template)) {
    readsUnseen(call);
    return undefined;
  }
  const known = call.known(template);
  call.spend(known.length >> 6);
  return known;
}

const DEFINE = /#([ \t]*)cmakedefine[ \t]+(\w*)/;
const DEFINE_01 = /#([ \t]*)cmakedefine01[ \t]+(\w*)/;
const AT_TOKEN = /@[\w/.+-]+@/g;
const TOKEN = /@[\w/.+-]+@|\$[\w/.+-]*\{|\}/g;
/** The characters that a variable's name may not contain, unless a nested reference put them there. */
const NOT_IN_NAME = /[^\w/.+\-$\\\n]/;

interface OpenReference {
  readonly opener: string;
  readonly parts: Text[];
}

class Expander {
  private size = 0;

  constructor(
    private readonly call: Call,
    private readonly style: Style,
  ) {}

  /** Configures a text line by line. Consecutive lines with nothing to substitute are copied at once. */
  lines(text: string, newline: string): Text {
    const busy = this.style.atOnly ? /[@\0]|cmakedefine/g : /[@$\0]|cmakedefine/g;
    const plain = (run: string): string => (newline === '\n' ? run : run.replaceAll('\n', newline));
    const parts: Text[] = [];
    let end = 0;
    for (let found = busy.exec(text); found; found = busy.exec(text)) {
      const start = text.lastIndexOf('\n', found.index) + 1;
      parts.push(plain(text.slice(end, start)));
      end = text.indexOf('\n', found.index);
      busy.lastIndex = end = end < 0 ? text.length : end;
      parts.push(this.line(text.slice(start, end)));
    }
    return concat([...parts, plain(text.slice(end))]);
  }

  expand(template: string): Text {
    const text = beforeNul(template);
    if (!text.includes('@') && (this.style.atOnly || !text.includes('$'))) return text;
    const enclosing: OpenReference[] = [];
    let current: OpenReference = { opener: '', parts: [] };
    let end = 0;
    for (const { 0: token, index } of text.matchAll(this.style.atOnly ? AT_TOKEN : TOKEN)) {
      if (token === '}' && enclosing.length === 0) continue;
      const literal = text.slice(end, index);
      const stray = enclosing.length > 0 && NOT_IN_NAME.exec(literal);
      if (stray) this.call.fail(`The template has "${stray[0]}" in the name of a variable, after "${current.opener}".`);
      current.parts.push(literal);
      end = index + token.length;
      if (token[0] === '@') current.parts.push(this.substitute('${', token.slice(1, -1)));
      else if (token === '}') {
        const value = this.substitute(current.opener, concat(current.parts));
        current = enclosing.pop() as OpenReference;
        current.parts.push(value);
      } else {
        if (!READERS.has(token)) this.call.fail(`The template has "${token}", but only \${, $ENV{ and $CACHE{ exist.`);
        enclosing.push(current);
        current = { opener: token, parts: [] };
      }
    }
    if (enclosing.length > 0) this.call.fail(`The template has a "${current.opener}" that is never closed.`);
    return concat([...current.parts, text.slice(end)]);
  }

  private line(line: string): Text {
    const define = line.includes('cmakedefine') ? (DEFINE.exec(line) ?? DEFINE_01.exec(line)) : null;
    if (!define) return this.expand(line);
    const [directive, indentation, name] = define;
    const on = isTruthy(this.call.getPlaceholder(name));
    const keyword = `#${indentation}cmakedefine`;
    const defined = (spelled: string): Text => this.expand(line.replaceAll(spelled, `#${indentation}define`));
    if (directive.startsWith(`${keyword}01`)) return concat([defined(`${keyword}01`), choice(on, ' 1', ' 0')]);
    return choice(on, on === false ? '' : defined(keyword), `/* #undef ${name} */`);
  }

  private substitute(opener: string, name: Text): Text {
    if (firstUnknown(name)) {
      readsUnseen(this.call);
      return this.call.unknown();
    }
    const value = asText(READERS.get(opener)?.(this.call, this.call.known(name)) ?? null);
    if (typeof value === 'string') checkSize(this.call, (this.size += value.length));
    return this.style.escapeQuotes ? rewrite(value, replacing('"', '\\"')) : value;
  }
}

const READERS = new Map<string, (call: Call, name: string) => Value>([
  ['${', (call, name) => (name === 'CMAKE_CURRENT_LIST_LINE' ? call.unknown('word') : call.getPlaceholder(name))],
  ['$ENV{', (call, name) => call.environment(name)],
  ['$CACHE{', (call, name) => call.cached(name)],
]);
