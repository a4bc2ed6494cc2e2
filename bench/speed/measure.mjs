// Timing and printing.

/** In milliseconds. */
export async function time(action) {
  const started = performance.now();
  await action();
  return performance.now() - started;
}

/** Runs `sample`, which gives an object of figures, several times and gives the median of each figure. */
export async function medians(runs, sample) {
  const samples = [];
  while (samples.length < runs) samples.push(await sample());
  return mediansOf(samples);
}

export function mediansOf(samples) {
  const median = (key) => samples.map((figures) => figures[key]).sort((a, b) => a - b)[samples.length >> 1];
  return Object.fromEntries(Object.keys(samples[0]).map((key) => [key, median(key)]));
}

export async function medianTime(runs, action) {
  return (await medians(runs, async () => ({ taken: await time(action) }))).taken;
}

export const ms = (value) => `${value.toFixed(value < 1 ? 2 : value < 100 ? 1 : 0)} ms`;
export const megabytes = (value) => (value === undefined ? 'not measured' : `${value.toFixed(0)} MB`);
export const times = (ratio) => `${ratio.toFixed(1)}x`;
export const count = (value) => value.toLocaleString('en');

export function printHead(...titles) {
  printRow(...titles);
  printRow(...titles.map(() => '---'));
}

export function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}
