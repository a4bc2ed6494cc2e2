/** As string(GENEX_STRIP): without generator expressions and empty elements. One that is not closed stays. */
export function stripGeneratorExpressions(text: string): string {
  let [result, kept, depth] = ['', 0, 0];
  for (const { 0: token, index } of text.matchAll(/\$<|>/g)) {
    if (token === '>') {
      if (depth > 0 && --depth === 0) kept = index + 1;
    } else if (depth++ === 0) {
      result += text.slice(kept, index);
      kept = index;
    }
  }
  return (result + text.slice(kept)).split(';').filter(Boolean).join(';');
}
