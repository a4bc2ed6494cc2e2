/** List files that the run has written with gaps in them, as configure_file() does with a value that is not known. */
import type { ListFile } from '../../syntax/tree.ts';
import { fromByteString } from '../../values/bytes.ts';
import {
  type Text,
  type Value,
  childrenOf,
  firstUnknown,
  originOf,
  isKnown,
  knownPieces,
  mapKnown,
  unknown,
} from '../../values/value.ts';
import type { State } from '../state/state.ts';

/** Each gap is a reference in the file, and its value is pasted there as a macro's argument would be. */
export interface GappedFile {
  readonly generated: ListFile;
  readonly gaps: ReadonlyMap<string, Text>;
}

/** Undefined unless each gap lies within one command's arguments. */
export function withGaps(state: State, path: string, bytes: Exclude<Text, string>): GappedFile | undefined {
  const gaps = new Map<string, Text>();
  let code = '';
  for (const part of bytes.kind === 'concat' ? bytes.parts : [bytes]) {
    if (typeof part === 'string') {
      code += fromByteString(part);
      continue;
    }
    const known = knownPieces(part).join('');
    if (SYNTAX.test(known) || code.endsWith('\\') || code.endsWith('$')) return undefined;
    const name = `${GAP}${gaps.size}`;
    // Read as code, even an unknown is not the text that it was.
    const origin = firstUnknown(part) || READ_DIFFERENTLY.test(known) ? originOf(part) : undefined;
    gaps.set(name, origin === undefined ? mapKnown(part, fromByteString) : unknown(origin));
    code += `\${${name}}`;
  }
  const generated = state.parseGenerated(path, code);
  const hidesGap = generated.commands.some(({ args }) =>
    args.some(({ delimiter, text }) => delimiter === 'bracket' && text.includes(GAP)),
  );
  return generated.errors.length > 0 || hidesGap ? undefined : { generated, gaps };
}

/** All the commands that the file may have. It cannot be run, but tells which variables they name. */
export function sketchOf(state: State, path: string, bytes: Text): ListFile {
  const spell = (part: Value): string => {
    if (isKnown(part)) return part ?? '';
    return part.kind === 'unknown' ? '' : childrenOf(part).map(spell).join(SEPARATORS[part.kind]);
  };
  return state.parseGenerated(path, fromByteString(spell(bytes)));
}

const GAP = '/gap/';
const SEPARATORS = { concat: '', choice: '\n', list: ';' };
/** Characters that could end the argument or the command. */
const SYNTAX = /["()#\\\n]/;
/** Characters that, written in a file, separate arguments or begin a reference together with the text around them. */
const READ_DIFFERENTLY = /[\s$@{}[\]]/;
