import { inlineText } from './inline.ts';
import { type Node, dedent } from './rst.ts';

/** One way to call a command, and what the manual says about it. */
export interface Form {
  /** In the manual's notation: `list(GET <list> <index>... <out-var>)`. */
  readonly signature: string;
  readonly description: readonly Node[];
}

/**
 * Finds the signatures in a command's documentation. Newer manuals mark most of them with a directive. Otherwise they
 * are code blocks, told from examples by their placeholders, or the terms of a definition list.
 */
export function formsIn(nodes: readonly Node[], command: string): Form[] {
  const forms = declaredForms(nodes, command).map(withOwnDescription);
  if (forms.length > 0)
    return forms.filter((form, index) => !forms.some((other, at) => supersedes(other, form, at < index)));
  const index = nodes.findIndex((node) => callsIn(codeOf(node), command).length > 0);
  if (index < 0) return [];
  return [{ signature: callsIn(codeOf(nodes[index]), command)[0], description: nodes.slice(index + 1) }];
}

const EXAMPLE_LEAD_IN = /(example|multiple times|the code)[^.]*:$/i;
const OUTLINE = / (\[\.\.\.\]|\.\.\.)\)$/;

function declaredForms(nodes: readonly Node[], command: string): Form[] {
  const declared = nodes.map((node, index) => declaredBy(node, nodes[index - 1], command));
  const isBoundary = (index: number): boolean => declared[index].length > 0 || nodes[index].kind === 'heading';
  return nodes.flatMap((node, index) => {
    if (declared[index].length === 0) return [];
    let [start, end] = [index, index + 1];
    while (start > 0 && !isBoundary(start - 1)) start--;
    while (end < nodes.length && !isBoundary(end)) end++;
    const body = 'body' in node ? node.body : [];
    const inner = declaredForms(body, command);
    // A directive may give only an outline, `file(COPY [...])`, and spell the signature out in its body.
    if (inner.length > 0 && declared[index].every((call) => OUTLINE.test(call))) return inner;
    // What stands above the only signature of a section is about it too.
    const isAlone = [nodes[start - 1], nodes[end]].every((other) => other === undefined || other.kind === 'heading');
    const description = [...(isAlone ? nodes.slice(start, index) : []), node, ...nodes.slice(index + 1, end)].flatMap(
      (part) => (part === node && node.kind !== 'code' ? body : [part]),
    );
    const own = declared[index].map((signature) => ({ signature, description }));
    return [...own, ...inner.filter(({ signature }) => !OUTLINE.test(signature))];
  });
}

/**
 * Gives set(... CACHE ...) a description. The manual describes it only as the older spelling of the signature above it.
 */
function withOwnDescription(form: Form, index: number, forms: readonly Form[]): Form {
  const onlyRefers = index > 0 && /supported for compatibility purpose/.test(form.description[0]?.text ?? '');
  if (!onlyRefers) return form;
  const applies = ({ kind, text }: Node): boolean =>
    kind === 'paragraph' || (kind === 'term' && form.signature.includes(inlineText(text)));
  return { ...form, description: forms[index - 1].description.filter(applies) };
}

function declaredBy(node: Node, previous: Node | undefined, command: string): string[] {
  const calls = callsIn(codeOf(node), command);
  if (node.kind !== 'code') return calls;
  const isSynopsis = node.language === 'parsed-literal' && node.text.includes('`_');
  const isExample = previous?.kind === 'paragraph' && EXAMPLE_LEAD_IN.test(previous.text);
  return isSynopsis || isExample ? [] : calls.filter(hasPlaceholder);
}

function supersedes(other: Form, { signature }: Form, comesFirst: boolean): boolean {
  if (other.signature === signature) return comesFirst;
  const opening = /^(.*?) (?:\.\.\.[ )]|\[\.\.\.\]\)$)/.exec(signature)?.[1].replace(/\s/g, '');
  if (opening === undefined || !/^\w+\((<target>$|[A-Z])/.test(opening)) return false;
  return other.signature.replace(/\s/g, '').startsWith(opening);
}

function codeOf(node: Node): string {
  const hasMarkup = node.kind === 'term' || (node.kind === 'code' && node.language === 'parsed-literal');
  if (hasMarkup) return inlineText(node.text);
  return node.kind === 'code' || node.kind === 'signature' ? node.text : '';
}

/** The calls that begin a line, each through its closing parenthesis. */
function callsIn(code: string, command: string): string[] {
  const calls: string[] = [];
  let end = 0;
  for (const { 1: indent, 2: name, 0: opening, index } of code.matchAll(/^( *)(\w+) *\(/gm)) {
    if (index < end || name.toLowerCase() !== command) continue;
    end = index + opening.length;
    for (let depth = 1; depth > 0 && end < code.length; end++)
      depth += Number(code[end] === '(') - Number(code[end] === ')');
    const spelled = name === name.toUpperCase() ? command : name;
    // One signature in the manual of 4.3 lacks the ">" of a placeholder.
    const rest = code.slice(index + opening.length, end).replace(/(<\w+)\.\.\.$/gm, '$1>...');
    calls.push(tidy(`${indent}${spelled}(${rest}`));
  }
  return calls;
}

/** Removes the comments from a signature, and dedents it if its arguments begin on a line of their own. */
function tidy(call: string): string {
  const [first, ...rest] = dedent(call.split('\n').map((line) => line.replace(/(^| )#.*/, '').trimEnd()));
  const lines = rest.filter((line) => line !== '');
  if (!first.endsWith('(')) return [first, ...lines].join('\n');
  const closer = lines.at(-1)?.trim() === ')' ? [')'] : [];
  const inner = dedent(lines.slice(0, lines.length - closer.length)).map((line) => `  ${line}`);
  return [first, ...inner, ...closer].join('\n');
}

function hasPlaceholder(call: string): boolean {
  return !/\$[{<]|<\w+\.h>|\\/.test(call) && /<[A-Za-z][^<>]*>|\[[^[=]|\w \.\.\.\s+[A-Z]/.test(call);
}
