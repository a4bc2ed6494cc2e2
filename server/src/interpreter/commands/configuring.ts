/** The substitution that string(CONFIGURE), file(CONFIGURE) and configure_file() share. */
import { isTruthy } from '../../values/truth.ts';
import { type Text, type Value, asText, choice, concat, firstUnknown } from '../../values/value.ts';
import type { Call } from '../call.ts';
import { beforeNul } from '../text/regex.ts';
import { replacing, rewrite } from '../text/rewriting.ts';
import { checkSize } from './checks.ts';

export interface Style {
  readonly atOnly: boolean;
  readonly escapeQuotes: boolean;
}

export function configureText(call: Call, template: Text, style: Style): Text {
  const known = knownTemplate(call, template);
  if (known === undefined) return call.unknown();
  const expander = new Expander(call, style);
  if (!known.includes('cmakedefine')) return expander.expand(known);
  return concat(
    known.split(/(?<=\n)/).map((line) => expander.line(line.replace(/\n$/, ''), /\n$/.test(line) ? '\n' : '')),
  );
}

/** A file is configured line by line. Each line ends in `newline`, except that the last ends in `lastNewline`. */
export function configureLines(call: Call, template: Text, style: Style, newline: string, lastNewline: string): Text {
  const lines = knownTemplate(call, template)?.split('\n');
  if (lines === undefined) return call.unknown();
  const expander = new Expander(call, style);
  const configured = (line: string, index: number): Text => {
    const isLast = index === lines.length - 1;
    if (isLast && line === '') return '';
    return expander.line(line.endsWith('\r') ? line.slice(0, -1) : line, isLast ? lastNewline : newline);
  };
  return concat(lines.map(configured));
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
/** What a name may not hold, unless a nested reference put it there. */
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

  line(line: string, newline: string): Text {
    const define = line.includes('cmakedefine') ? (DEFINE.exec(line) ?? DEFINE_01.exec(line)) : null;
    if (!define) return concat([this.expand(line), newline]);
    const [directive, indentation, name] = define;
    const on = isTruthy(this.call.get(name));
    const keyword = `#${indentation}cmakedefine`;
    if (directive.startsWith(`${keyword}01`)) {
      const defined = this.expand(line.replaceAll(`${keyword}01`, `#${indentation}define`));
      return concat([defined, choice(on, ' 1', ' 0'), newline]);
    }
    const defined = on === false ? '' : this.expand(line.replaceAll(keyword, `#${indentation}define`));
    return concat([choice(on, defined, `/* #undef ${name} */`), newline]);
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
  ['${', (call, name) => (name === 'CMAKE_CURRENT_LIST_LINE' ? call.unknown('word') : call.get(name))],
  ['$ENV{', (call, name) => call.environment(name)],
  ['$CACHE{', (call, name) => call.cached(name)],
]);
