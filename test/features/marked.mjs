// Projects for the tests of features. `$0` is the cursor, and «text» marks a range that is expected in the answer.
import assert from 'node:assert/strict';
import { open } from '../support/workspace.mjs';

const PREAMBLE = 'cmake_minimum_required(VERSION 3.25)\nproject(demo NONE)\n';

/** The top file gets the preamble, so its own first line is line 3. */
export function marked(files, options) {
  const texts = typeof files === 'string' ? { 'CMakeLists.txt': files } : { ...files };
  texts['CMakeLists.txt'] = PREAMBLE + texts['CMakeLists.txt'];
  const without = (pattern) =>
    Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, text.replace(pattern, '')]));
  const project = open(without(/[«»]/g), options);
  const [plain, expected] = [without(/[«»]|\$0/g), without(/\$0/g)];
  return {
    project,
    ask: (feature, ...more) => feature(project.snapshot, project.file, project.offset, ...more),
    askFile: (feature, ...more) => feature(project.snapshot, project.file, ...more),
    /** The files with each range replaced. A range without a source is in the open file. */
    edited(ranges, replace) {
      const result = { ...plain };
      for (const range of ranges.toSorted((a, b) => b.start - a.start)) {
        const name = (range.source?.path ?? project.path).slice(project.root.length + 1);
        const text = result[name] ?? assert.fail(`a range in ${range.source.path}`);
        result[name] =
          text.slice(0, range.start) + replace(text.slice(range.start, range.end), range) + text.slice(range.end);
      }
      return result;
    },
    assertRanges(ranges) {
      assert.deepEqual(
        this.edited(ranges, (text) => `«${text}»`),
        expected,
      );
    },
  };
}

/** A test for each entry: the feature's answer at the cursor is exactly the marked ranges. */
export function finds(feature, cases) {
  for (const [title, files] of Object.entries(cases)) {
    it(title, () => {
      const example = marked(files);
      example.assertRanges(example.ask(feature));
    });
  }
}
