import type { Snapshot } from '../project/workspace/snapshot.ts';
import { isTemplate } from '../queries/templates.ts';
import type { ListFile, SyntaxProblem } from '../syntax/tree.ts';
import type { Rule } from './rule.ts';

export const syntaxError: Rule = {
  code: 'syntax-error',
  severity: 'error',
  summary: 'Text that CMake cannot parse.',
  check(file, snapshot) {
    const { source } = file;
    const errors = isTemplate(snapshot, file) ? errorsInTemplate(file, snapshot) : file.errors;
    return errors.map(({ start, end, message }) => ({ place: { source, start, end }, message }));
  },
};

const GIVES_CMAKE_CODE = /(?:\.cmake\.in|\.in\.cmake|CMakeLists\.txt\.in)$/;
const PACKAGE_INIT = /@PACKAGE_INIT@/g;
const HAS_PLACEHOLDER = /@[\w.+/-]+@|^\s*\$\w*\{|\)\s*\$\w*\{/;

/**
 * A placeholder outside the arguments may stand for any code, even for half of a block, so nothing is reported if
 * parsing fails on a line that has one. `@PACKAGE_INIT@` is known to stand for whole commands.
 */
function errorsInTemplate({ source }: ListFile, { host }: Snapshot): readonly SyntaxProblem[] {
  if (!GIVES_CMAKE_CODE.test(source.path)) return [];
  const text = source.text.replace(PACKAGE_INIT, (found) => ' '.repeat(found.length));
  const { errors } = host.parse(source.path, text);
  const lines = text.split('\n');
  return errors.some(({ start }) => HAS_PLACEHOLDER.test(lines[source.positionAt(start).line] ?? '')) ? [] : errors;
}
