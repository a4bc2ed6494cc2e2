/** For the short texts that most arguments are, a loop is quicker than the call behind `includes`. */
export function hasSemicolon(text: string): boolean {
  if (text.length > 12) return text.includes(';');
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) === 59) return true;
  return false;
}

/** The elements of a known list, empty ones included. The empty text has none. */
export function splitList(text: string): string[] {
  if (!hasSemicolon(text)) return text === '' ? [] : [text];
  return text.includes('\\;') ? splitVerbatim(text).map(unescapeSemicolons) : splitVerbatim(text);
}

/** The arguments that a known text makes without quotes: its elements that are not empty. */
export function splitWords(text: string): string[] {
  const elements = splitList(text);
  return elements.includes('') ? elements.filter(Boolean) : elements;
}

/** Cuts at the semicolons that separate elements: those neither escaped nor within square brackets. */
export function splitVerbatim(text: string): string[] {
  if (!SPECIAL.test(text)) return splitPlain(text);
  const pieces: string[] = [];
  let start = 0;
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '[') depth++;
    else if (character === ']') depth--;
    else if (character === ';' && depth === 0 && text[index - 1] !== '\\') {
      pieces.push(text.slice(start, index));
      start = index + 1;
    }
  }
  pieces.push(text.slice(start));
  return pieces;
}

/** More than twice as fast as `split`, which calls into the runtime. */
function splitPlain(text: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let end = text.indexOf(';'); end >= 0; end = text.indexOf(';', start)) {
    pieces.push(text.slice(start, end));
    start = end + 1;
  }
  pieces.push(text.slice(start));
  return pieces;
}

function unescapeSemicolons(element: string): string {
  return element.replaceAll('\\;', ';');
}

/** Whether a semicolon after this text would fail to end the element. */
export function swallowsSeparator(text: string): boolean {
  return SPECIAL.test(text) && splitVerbatim(`${text};`).at(-1) !== '';
}

/** The characters that can keep a semicolon from separating elements. */
export const SPECIAL = /[[\]\\]/;
