import type { Parameter } from './notation.ts';

/** What kind of thing an argument names. `value` is an item of a list, often a file or a target. */
export type Role =
  'variable' | 'command' | 'target' | 'property' | 'module' | 'package' | 'policy' | 'directory' | 'file' | 'value';

/** What kind of thing a parameter names, judged by the wording of the bundled signatures. */
export function roleOf(command: string, { after, text, isKeyword }: Parameter): Role | undefined {
  const place = `${command} ${after} ${text}`;
  return isKeyword ? undefined : RULES.find(([pattern]) => pattern.test(place))?.[1];
}

/** The folder of Help/ that holds the properties which a command works on, given its arguments. */
export function propertyFolder(command: string, words: readonly string[]): string | undefined {
  const scope = /_(target|directory|source|test|cmake)s?_/.exec(command)?.[1].toUpperCase();
  return PROPERTY_FOLDERS.get(scope ?? words[command === 'get_property' ? 1 : 0]);
}

const PROPERTY_FOLDERS = new Map([
  ['GLOBAL', 'prop_gbl'],
  ['CMAKE', 'prop_gbl'],
  ['DIRECTORY', 'prop_dir'],
  ['TARGET', 'prop_tgt'],
  ['SOURCE', 'prop_sf'],
  ['TEST', 'prop_test'],
  ['CACHE', 'prop_cache'],
  ['INSTALL', 'prop_inst'],
]);

/** Each pattern is matched against "<command> <keyword before the placeholder> <placeholder>". */
const RULES: readonly (readonly [RegExp, Role])[] = [
  [/^include +<file\|module>/, 'module'],
  [/^find_(package|dependency) +<(PackageName|dep)>/, 'package'],
  [/CMP<NNNN>|<policy-id>/, 'policy'],
  [/ PROPERTY <name>|<prop(\d|erty|-name)>/, 'property'],
  [/<command-name>| CALL <command>| VALIDATOR <function>|^variable_watch .*<command>/, 'command'],
  [/^(target_)?link_libraries .*(item|lib)|<(other_)?targets?(-name|-dependency)?>|LINK_LIBRARIES <libs>/, 'target'],
  [/ \S* .*(var(iable)?\d?(\b|_)|Var>|<VAR>|<lists?>|<cond|<entry>)| DEFINED <name>/, 'variable'],
  [/ \S* .*(dir(ectory|ectories|s)?\d?\b)/, 'directory'],
  [/ \S* .*([fF]ile|<sources?>|<src>|<header>|<paths?>|<depends?>|<archive>)|^configure_file +<input>/, 'file'],
  [/^set +<value>|^list .*<element>/, 'value'],
];
