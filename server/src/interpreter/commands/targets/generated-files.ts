/** The files that do not exist while CMake configures, but that it or the build will make. */
import { collapse, fileNameOf } from '../../../text/paths.ts';
import { isDefined } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { isMarkedUnknown, markUnknown } from '../../unseen/unknown-members.ts';

/** Notes what follows OUTPUT and BYPRODUCTS in a custom command, a custom target or file(GENERATE). */
export function markOutputs(call: Call): void {
  let isOutput = false;
  for (const text of call.texts) {
    if (typeof text === 'string' && KEYWORD.test(text)) isOutput = text === 'OUTPUT' || text === 'BYPRODUCTS';
    else if (!isOutput) continue;
    else if (typeof text !== 'string') markUnknown(call, UNKNOWN_OUTPUTS, text);
    else if (text.includes('$<'))
      markUnknown(call, UNKNOWN_OUTPUTS, fileNameOf(text).includes('>') ? undefined : fileNameOf(text));
    else markGenerated(call, text);
  }
}

/** A relative name is that of a file in the binary directory. */
export function markGenerated(call: Call, name: string): void {
  call.setState(keyOf(collapse(name, call.directory.binary)), '1');
}

export function isGenerated(call: Call, path: string): 'yes' | 'no' | 'perhaps' {
  const marked = isDefined(call.state(keyOf(path)));
  if (marked !== false) return 'yes';
  return [path, fileNameOf(path)].some((name) => isMarkedUnknown(call, UNKNOWN_OUTPUTS, name) !== false)
    ? 'perhaps'
    : 'no';
}

const UNKNOWN_OUTPUTS = 'generated-files';
const KEYWORD =
  /^(?:OUTPUT|BYPRODUCTS|COMMAND|COMMENT|CONDITION|CONTENT|DEPENDS|DEPFILE|IMPLICIT_DEPENDS|INPUT|JOB_POOL|MAIN_DEPENDENCY|SOURCES|TARGET|VERBATIM|WORKING_DIRECTORY)$/;

function keyOf(path: string): string {
  return `generated/${path}`;
}
