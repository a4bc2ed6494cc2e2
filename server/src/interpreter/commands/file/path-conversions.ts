/** The subcommands of file() that turn one path into another. */
import { LexicalPath } from '../../../text/lexical-path.ts';
import { isAbsolute, relativePath, rootOf } from '../../../text/paths.ts';
import { whole } from '../../../text/rewriting.ts';
import type { Call } from '../../machine/call.ts';
import { Keywords } from '../../machine/arguments/keywords.ts';
import { rejectArgument, valueOf } from '../checks.ts';
import { absolute, cmakeStyle, currentDirectory, expandHome, resolved, splitSearchPath } from '../path/locations.ts';

/** file(REAL_PATH). Before CMP0152, `..` is collapsed before links are resolved. */
export function realPath(call: Call): void {
  const keywords = new Keywords(call, 3, { BASE_DIRECTORY: 'one', EXPAND_TILDE: 'flag' });
  rejectArgument(call, keywords.loose.at(0));
  const base = valueOf(call, keywords, 'BASE_DIRECTORY') ?? currentDirectory(call, 'source');
  const input = keywords.has('EXPAND_TILDE') ? expandHome(call, call.word(1)) : call.word(1);
  const path = new LexicalPath(input, call.configuration.platform);
  const joined = path.isAbsolute ? input : path.of(base).join(input).text;
  if (rootOf(joined) === '') call.undecidable('the working directory');
  if (call.policy(152)) return call.set(2, resolved(call, joined));
  call.set(2, resolved(call, call.atLeast('3.27') ? absolute(call, input, base) : absolute(call, joined, base)));
}

export function relative(call: Call): void {
  const { platform } = call.configuration;
  const [from, to] = [2, 3].map((argument) => {
    const path = call.word(argument);
    if (!isAbsolute(path, platform))
      call.fail(`file(RELATIVE_PATH) takes full paths, and "${path}" is not one.`, argument);
    return absolute(call, path, '/');
  });
  call.set(1, relativePath(from, to, platform));
}

export function toCMakePath(call: Call): void {
  convertEach(call, (path) => cmakeStyle(call, path));
}

export function toNativePath(call: Call): void {
  convertEach(call, (path) => {
    const native =
      call.configuration.platform === 'Windows'
        ? path.replaceAll('/', '\\').replace(/(?!^)\\+/g, '\\')
        : path.replace(/(?!^)\/+/g, '/').replace(/(?<!\\) /g, '\\ ');
    return native.replace(/^"(.*)"$/s, '$1');
  });
}

function convertEach(call: Call, convert: (path: string) => string): void {
  const apply = (text: string): string => splitSearchPath(call, text).map(convert).join(';');
  call.set(2, whole(call.text(1), { name: call.word(0), apply }));
}
