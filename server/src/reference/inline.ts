/** The inline markup of reStructuredText: literals, roles and links. */
export interface InlineStyle {
  code(text: string): string;
  text(text: string): string;
}

export function restyle(text: string, style: InlineStyle): string {
  let [result, end] = ['', 0];
  for (const match of text.matchAll(INLINE)) {
    const [written, literal, role, reference, escaped] = match;
    result += style.text(text.slice(end, match.index));
    end = match.index + written.length;
    if (literal !== undefined) result += style.code(literal);
    else if (escaped !== undefined) result += style.text(escaped.trim());
    else result += renderReference(role, reference, style);
  }
  return result + style.text(text.slice(end));
}

export function inlineText(text: string): string {
  return restyle(text, { code: (code) => code, text: (plain) => plain });
}

const INLINE = /``(.+?)``(?!`)|(?::([\w:-]{1,20}):)?`([^`]+)`_{0,2}|\\([^])/g;
/** These refer to sections and words of the manual; all other roles name something in code. */
const PROSE_ROLES = new Set(['ref', 'term', 'guide', 'generator', 'cpack_gen', 'abbr', 'download']);

function renderReference(role: string | undefined, reference: string, style: InlineStyle): string {
  const label = (/^(.*?\S)\s+<.*>$/s.exec(reference)?.[1] ?? reference).replace(/\\(.)/g, '$1');
  if (role === undefined || PROSE_ROLES.has(role) || (role === 'manual' && label.includes(' ')))
    return style.text(label);
  return style.code(role === 'command' && /^\w+$/.test(label) ? `${label}()` : label);
}
