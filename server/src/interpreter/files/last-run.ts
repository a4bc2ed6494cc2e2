/**
 * A build directory lists the files that the last configure read, so that the build can repeat it when one changes.
 * That tells which file a path with an unknown beginning, such as `$ENV{SDK}/init.cmake`, leads to.
 */
import { NamePattern } from '../../text/name-patterns.ts';
import { collapse, isWithin } from '../../text/paths.ts';
import { fromByteString } from '../../values/bytes.ts';
import { type Text, concat, isUnknown } from '../../values/value.ts';
import type { RunningCall } from '../commands/running-call.ts';

/** The one file of the last configure that ends as this path does. Undefined if there are several, or none. */
export function readByLastRun(call: RunningCall, path: Text): string | undefined {
  const [start, ...rest] = typeof path !== 'string' && path.kind === 'concat' ? path.parts : [];
  const { configured, installation, platform } = call.configuration;
  if (!configured || !start || !isUnknown(start) || typeof rest[0] !== 'string' || !rest[0].startsWith('/'))
    return undefined;
  const ending = new NamePattern(concat(rest), platform === 'Linux' ? 'matters' : 'is ignored');
  const endsSo = (file: string): boolean =>
    [...file.matchAll(/\//g)].some(({ index }) => ending.fits(file.slice(index)));
  const files = new Set(
    filesOfLastRun(call).filter((file) => endsSo(file) && !(installation && isWithin(file, installation.root))),
  );
  const [file] = files;
  return files.size === 1 && call.attempt(() => call.files.kind(file)) ? file : undefined;
}

/** Where each family of generators keeps the list, and how to take the paths out. */
const LISTS: readonly (readonly [file: string, paths: (text: string) => string[]])[] = [
  ['CMakeFiles/Makefile.cmake', makefilePaths],
  ['build.ninja', ninjaPaths],
  ['CMakeFiles/generate.stamp.depend', (text) => text.split(/\r?\n/).filter((line) => /^[^#]/.test(line))],
  ['CMakeScripts/ReRunCMake.make', xcodePaths],
];

function filesOfLastRun({ m, configuration: { binaryDirectory } }: RunningCall): string[] {
  return LISTS.flatMap(([file, paths]) => {
    const bytes = m.state.probes.ask('bytes', `${binaryDirectory}/${file}`);
    return typeof bytes === 'string' ? paths(bytes).map((path) => collapse(fromByteString(path), binaryDirectory)) : [];
  });
}

function makefilePaths(text: string): string[] {
  const list = /^set\(CMAKE_MAKEFILE_DEPENDS\s([^]*?)^ *\)/m.exec(text)?.[1] ?? '';
  return [...list.matchAll(/"(.*)"/g)].map(([, path]) => path);
}

/** Ninja puts a dollar sign before a space, a colon or a dollar sign. */
function ninjaPaths(text: string): string[] {
  const inputs = /: RERUN_CMAKE (.*)/.exec(text)?.[1] ?? '';
  return (inputs.match(/(?:\$.|[^$\s|])+/g) ?? []).map((path) => path.replace(/\$(.)/g, '$1'));
}

function xcodePaths(text: string): string[] {
  const lines = text.matchAll(/^TARGETS \+= \$\(subst \$\(space\),\$\(spaceplus\),\$\(wildcard (.*)\)\)$/gm);
  return [...lines].map(([, path]) => path.replaceAll('\\ ', ' '));
}
