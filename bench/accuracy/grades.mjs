export const GRADES = ['exact', 'bounded', 'partial', 'unknown', 'wrong'];

/** Grades an entry of `cmake-lens values --format json` against all the texts that CMake produced at that place. */
export function gradeOf(claim, texts) {
  if (!claim?.active || texts.some((text) => !allows(claim.value, text))) return 'wrong';
  if (some(claim.value, (part) => part?.unknown !== undefined)) {
    return some(claim.value, (part) => typeof part === 'string' && part !== '') ? 'partial' : 'unknown';
  }
  const real = new Set(texts);
  for (const text of spell([claim.value], '')) if (!real.has(text)) return 'bounded';
  return 'exact';
}

function some(value, test) {
  const parts = typeof value === 'string' ? undefined : (value?.concat ?? value?.oneOf);
  return parts ? parts.some((part) => some(part, test)) : test(value);
}

/** Every text that `values` in a row stand for, one at a time: there may be 2^40. */
function* spell(values, start) {
  if (values.length === 0) return yield start;
  const [first, ...rest] = values;
  if (first === null || typeof first === 'string') yield* spell(rest, start + (first ?? ''));
  else if (first.oneOf) for (const option of first.oneOf) yield* spell([option, ...rest], start);
  else yield* spell([...first.concat, ...rest], start);
}

function allows(value, text) {
  /** Given the sorted lengths of the beginnings of `text` that are explained so far, those that are after `part`. */
  function explain(lengths, part) {
    if (part === null || lengths.length === 0) return lengths;
    if (typeof part === 'string') return lengths.flatMap((at) => (text.startsWith(part, at) ? [at + part.length] : []));
    if (part.concat) return part.concat.reduce(explain, lengths);
    if (part.oneOf) return [...new Set(part.oneOf.flatMap((option) => explain(lengths, option)))].sort((a, b) => a - b);
    return [...Array(text.length + 1).keys()].slice(lengths[0]);
  }
  return explain([0], value).at(-1) === text.length;
}
