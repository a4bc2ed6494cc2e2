import { preferActive } from '../../analysis/analysis.ts';
import type { Definition } from '../../analysis/events.ts';
import { definedNames, eventsNamed } from '../../queries/by-name.ts';
import { packageOfModule } from '../../reference/indexing.ts';
import { type ModuleCommand, moduleCommands } from '../../reference/manual.ts';
import { blanksBefore } from '../../syntax/source.ts';
import type { ListFile } from '../../syntax/tree.ts';
import { isDocumented, isPartOfCMake, manualFor } from '../signature/call-site.ts';
import { alignWithOpener } from '../typing/indentation.ts';
import { blockEndedBy, lacksCloser, openersAt } from '../typing/open-blocks.ts';
import { type Completion, type Cursor, RANKS, isHidden } from './item.ts';

/** For the start of a line: the commands with their parentheses, and whole blocks. */
export function commandCompletions(cursor: Cursor, typed: string): Completion[] {
  const { text } = cursor.file.source;
  const names = commandNames(cursor, typed).map(placedAt(cursor.file, cursor.offset - typed.length));
  const loadable = [...moduleCommands()].flatMap(([name, command]) => loadableCommand(cursor, typed, name, command));
  if (/^\w*[ \t]*\(/.test(text.slice(cursor.offset, cursor.offset + 200))) return [...names, ...loadable];
  const calls = [...names, ...loadable].map((item) => {
    const snippet = `${item.label.replace(/[$\\}]/g, '\\$&')}(${WITHOUT_ARGUMENTS.test(item.label) ? '' : '$0'})`;
    return { ...item, insertion: { text: item.label, snippet } };
  });
  return [...calls, ...BLOCKS.map(blockCompletion)];
}

/** The built-in commands, and the functions and macros that the run defines. */
export function commandNames({ snapshot }: Cursor, typed: string): Completion[] {
  const builtIn = manualFor(snapshot).names('command').spellings([]);
  const names = definedNames(snapshot);
  const defined = [...names].flatMap((name): Completion[] => {
    const definition = preferActive(eventsNamed(snapshot, 'definition', name)).at(-1)!;
    const { path } = definition.block.command.source;
    if (isDocumented(snapshot, definition)) return [moduleCommand(name, moduleCommands().get(name)!, RANKS.likely)];
    const isOwn = snapshot.isOwn(path);
    if (isPartOfCMake(snapshot, path) || (!isOwn && isHidden(name, typed))) return [];
    const rank = isOwn ? RANKS.project : RANKS.likely;
    return [
      {
        label: definition.name,
        kind: 'command',
        rank,
        detail: headerOf(definition),
        topic: { kind: 'definition', name },
      },
    ];
  });
  return [
    ...[...new Set([...COMMON.filter((name) => builtIn.includes(name)), ...builtIn])].map((name): Completion => {
      const rank = COMMON.includes(name) ? RANKS.likely : RARELY_TYPED.test(name) ? RANKS.remote : RANKS.cmake;
      return { label: name, kind: 'command', rank, topic: { kind: 'command', name } };
    }),
    ...defined,
  ];
}

/** Ranks the commands that end a body or leave a loop by whether they fit at `start`, and lines them up there. */
function placedAt(file: ListFile, start: number): (item: Completion) => Completion {
  const openers = openersAt(file, start).map(({ name }) => name);
  const innermost = openers.at(-1);
  const isInLoop = openers.some((name) => name === 'foreach' || name === 'while');
  return (item) => {
    const { label } = item;
    if (label === 'break' || label === 'continue') return { ...item, rank: isInLoop ? RANKS.likely : RANKS.remote };
    const kind = blockEndedBy(label);
    if (kind === undefined) return item;
    const sideEdit = alignWithOpener(file, start, label);
    if (kind !== innermost) return { ...item, rank: RANKS.remote, sideEdit };
    const isNeeded = label.startsWith('end') && lacksCloser(file, kind, start);
    return {
      ...item,
      rank: isNeeded ? RANKS.expected : label.startsWith('else') ? RANKS.likely : RANKS.cmake,
      sideEdit,
    };
  };
}

/** The commands of everyday use, in the order in which they are offered among those that begin alike. */
const COMMON = `
  set if else elseif message list option include project add_library add_executable add_subdirectory
  target_link_libraries target_include_directories target_sources target_compile_definitions target_compile_options
  target_compile_features cmake_minimum_required find_package foreach function file string install configure_file
  set_target_properties set_property add_test enable_testing add_custom_command add_custom_target add_dependencies
  add_compile_options add_compile_definitions return unset macro math while get_filename_component get_target_property
  get_property execute_process find_program find_library find_path cmake_parse_arguments cmake_path cmake_policy
  mark_as_advanced`
  .trim()
  .split(/\s+/);

const WITHOUT_ARGUMENTS = /^(end(if|foreach|while|function|macro|block)|else|break|continue|enable_testing)$/;
/** The commands that are deprecated, or only for CTest scripts. */
const RARELY_TYPED = new RegExp(
  '^(ctest_.*|build_name|exec_program|export_library_dependencies|install_.*|load_command|make_directory|' +
    'output_required_files|qt_wrap_.*|remove|subdir.*|use_mangled_mesa|utility_source|variable_requires|write_file)$',
);

const BLOCKS: readonly (readonly [string, string])[] = [
  ['if', '${1:condition}'],
  ['foreach', '${1:item} IN LISTS ${2:list}'],
  ['while', '${1:condition}'],
  ['function', '${1:name}'],
  ['macro', '${1:name}'],
  ['block', '$1'],
];

function blockCompletion([name, header]: readonly [string, string]): Completion {
  const insertion = { text: name, snippet: `${name}(${header})\n\t$0\nend${name}()` };
  return {
    label: `${name} … end${name}`,
    kind: 'block',
    rank: RANKS.likely,
    insertion,
    topic: { kind: 'command', name },
  };
}

function headerOf({ block, parameters }: Definition): string {
  return `${block.kind}(${parameters.join(' ')})`;
}

function moduleCommand(name: string, { module, signatures }: ModuleCommand, rank: number): Completion {
  const label = signatures[0]?.slice(0, name.length) ?? name;
  return { label, kind: 'command', rank, detail: module, topic: { kind: 'command', name } };
}

/** A command of a module that may not be loaded yet, with the line that loads it. */
function loadableCommand(cursor: Cursor, typed: string, name: string, command: ModuleCommand): Completion[] {
  const { snapshot, file, offset } = cursor;
  if (typed === '' || manualFor(snapshot).names('module').find(command.module) === undefined) return [];
  const item = moduleCommand(name, command, RANKS.unloaded);
  const found = packageOfModule(command.module);
  if (found !== undefined) return [{ ...item, detail: `after find_package(${found})` }];
  const isLoaded = file.commands.some((it) => it.name === 'include' && it.args[0]?.text === command.module);
  // With no CMake to interpret, a module that another file includes leaves no definitions behind.
  if (isLoaded || !snapshot.configuration.installation) return [item];
  const lineStart = blanksBefore(file.source.text, offset - typed.length);
  const newline = file.source.text.includes('\r\n') ? '\r\n' : '\n';
  const line = `include(${command.module})`;
  const text = file.source.text.slice(lineStart, offset - typed.length) + line + newline;
  return [{ ...item, detail: 'adds include()', sideEdit: { start: lineStart, end: lineStart, text } }];
}
