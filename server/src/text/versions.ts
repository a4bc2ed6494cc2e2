/** As if(VERSION_LESS): negative, zero or positive. The first character that is no digit or dot ends a version. */
export function compareVersions(a: string, b: string): number {
  let [left, right] = [0, 0];
  while (isDigit(a, left) || isDigit(b, right)) {
    while (a[left] === '0') left++;
    while (b[right] === '0') right++;
    const [mine, theirs] = [digitsAt(a, left), digitsAt(b, right)];
    if (mine !== theirs) return mine.length - theirs.length || (mine < theirs ? -1 : 1);
    left += mine.length;
    right += theirs.length;
    if (a[left] === '.') left++;
    if (b[right] === '.') right++;
  }
  return 0;
}

/** The order of list(SORT COMPARE NATURAL) on byte strings. Leading zeros make a fraction, and bytes are signed. */
export function compareNaturally(a: string, b: string): number {
  if (a === b) return 0;
  let at = 0;
  while (a[at] === b[at]) at++;
  let start = at;
  while (isDigit(a, start - 1)) start--;
  const [mine, theirs] = [digitsAt(a, start), digitsAt(b, start)];
  if (mine !== '' && theirs !== '') {
    const [myZeros, theirZeros] = [mine, theirs].map((digits) => digits.search(/[^0]|.$/));
    if (myZeros !== theirZeros) return theirZeros - myZeros;
    if (myZeros === 0 && mine.length !== theirs.length) return mine.length - theirs.length;
  }
  return (a.charCodeAt(at) << 24) - (b.charCodeAt(at) << 24);
}

function digitsAt(text: string, start: number): string {
  let end = start;
  while (isDigit(text, end)) end++;
  return text.slice(start, end);
}

function isDigit(text: string, index: number): boolean {
  const code = text.charCodeAt(index);
  return code >= 48 && code <= 57;
}
