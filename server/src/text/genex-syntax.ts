/** The syntax of generator expressions, in texts that may be only partly known. */
import { and } from '../values/condition.ts';
import { Facts } from '../values/facts.ts';
import { type Item, type Text, asText, concat, knownPieces, list } from '../values/value.ts';

/** `$<name>` or `$<name:parameter,...>`. */
export interface Expression {
  readonly kind: 'expression';
  readonly name: Content;
  /** Empty if there is no colon. `$<name:>` has one parameter, which is empty. */
  readonly parameters: readonly Content[];
}

/** Plain text, parts of the value that are not known, and expressions, in their order. */
export type Content = readonly (Text | Expression)[];

export function isExpression(part: Text | Expression): part is Expression {
  return typeof part !== 'string' && part.kind === 'expression';
}

export function hasExpression(text: Text): boolean {
  return typeof text === 'string' ? text.includes('$<') : knownPieces(text).some((piece) => piece.includes('$<'));
}

/** A part that is not known is kept whole. As in CMake, a `$<` that is never closed is plain text. */
export function parseExpressions(text: Text): Content {
  const top: (Text | Expression)[] = [];
  // Each open expression is its name followed by its parameters.
  const open: (Text | Expression)[][][] = [];
  const add = (part: Text | Expression): void => {
    const content = open.at(-1)?.at(-1) ?? top;
    const last = content.at(-1);
    if (typeof part === 'string' && typeof last === 'string') content[content.length - 1] = last + part;
    else if (part !== '') content.push(part);
  };
  for (const token of partsOf(text).flatMap((part): Text[] =>
    typeof part === 'string' ? part.split(TOKEN) : [part],
  )) {
    const sections = open.at(-1);
    if (token === '$<') open.push([[]]);
    else if (sections && token === (sections.length === 1 ? ':' : ',')) sections.push([]);
    else if (sections && token === '>') {
      open.pop();
      add({ kind: 'expression', name: sections[0], parameters: sections.slice(1) });
    } else add(token);
  }
  for (const sections of open.splice(0)) {
    sections.forEach((content, index) => [['$<', ':'][index] ?? ',', ...content].forEach(add));
  }
  return top;
}

/** The text that parses to this content. */
export function spell(content: Content): Text {
  return concat(
    content.flatMap((part): Text[] => {
      if (!isExpression(part)) return [part];
      const parameters = part.parameters.flatMap((parameter, index) => [index === 0 ? ':' : ',', spell(parameter)]);
      return ['$<', spell(part.name), ...parameters, '>'];
    }),
  );
}

/** Joins the items of a list again wherever a semicolon inside an expression has cut that expression apart. */
export function rejoinExpressions(items: readonly Item[]): Item[] {
  const joined: Item[] = [];
  for (const pending = items.toReversed(); pending.length > 0;) {
    const first = pending.pop()!;
    let depth = depthAfter(first.text, 0);
    if (depth !== undefined && depth <= 0) {
      joined.push(first);
      continue;
    }
    const facts = Facts.NONE.assume(first.when);
    const members: Item[] = [];
    const elsewhere: Item[] = [];
    while (depth !== undefined && depth > 0 && pending.length > 0) {
      const item = pending.pop()!;
      const when = and(first.when, item.when) !== false && facts.simplify(item.when);
      (when === false ? elsewhere : members).push(when === false ? item : { text: item.text, when });
      if (when === false) continue;
      const after = depthAfter(item.text, depth);
      depth = when === true || after === depth ? after : undefined;
    }
    if (depth === undefined || depth > 0) {
      // Where the expression ends depends on conditions, so all that is left stays together.
      const count = 1 + members.length + elsewhere.length + pending.length;
      const rest = [first, ...members.map(({ text, when }) => ({ text, when: and(first.when, when) }))];
      return [
        ...joined,
        count === 1 ? first : { text: list([...rest, ...elsewhere, ...pending.reverse()]), when: true },
      ];
    }
    const inner = members.length > 1 ? [';', list(members.slice(0, -1))] : [];
    joined.push({ text: concat([first.text, ...inner, ';', members[members.length - 1].text]), when: first.when });
    for (const item of elsewhere.reverse()) pending.push(item);
  }
  return joined;
}

/** Whether the text closes exactly the expressions that it opens, whichever of its alternatives holds. */
export function isBalanced(text: Text): boolean {
  if (typeof text === 'string') return depthAfter(text, 1, 1) === 1;
  switch (text.kind) {
    case 'unknown':
      return true;
    case 'choice':
      return isBalanced(asText(text.then)) && isBalanced(asText(text.otherwise));
    case 'list':
      return rejoinExpressions(text.items).every((item) => !isList(item.text) && isBalanced(item.text));
    case 'concat':
      return (
        text.parts.every((part) => typeof part === 'string' || isBalanced(part)) &&
        isBalanced(text.parts.filter((part) => typeof part === 'string').join(' '))
      );
  }
}

const TOKEN = /(\$<|[:,>])/;

function partsOf(text: Text): readonly Text[] {
  return typeof text !== 'string' && text.kind === 'concat' ? text.parts : [text];
}

function isList(text: Text): boolean {
  return typeof text !== 'string' && text.kind === 'list';
}

/**
 * The number of expressions that are open after the text, given the number before it. Undefined if that depends on a
 * condition, or if the number falls below `least`.
 */
function depthAfter(text: Text, before: number, least = 0): number | undefined {
  let depth: number | undefined = before;
  if (typeof text === 'string') {
    if (before === 0 && !text.includes('$<')) return 0;
    for (const [mark] of text.matchAll(/\$<|>/g)) {
      depth = mark === '>' ? Math.max(0, depth - 1) : depth + 1;
      if (depth < least) return undefined;
    }
    return depth;
  }
  if (text.kind === 'choice') {
    depth = depthAfter(asText(text.then), before);
    return depth === depthAfter(asText(text.otherwise), before) ? depth : undefined;
  }
  if (text.kind !== 'concat') return isBalanced(text) ? before : undefined;
  for (const part of text.parts) depth = depth === undefined ? undefined : depthAfter(part, depth);
  return depth;
}
