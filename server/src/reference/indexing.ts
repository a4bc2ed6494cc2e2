/** Draws the names and signatures out of an installation's manual. */
import { formsIn } from './forms.ts';
import type { Pages } from './pages.ts';
import { type Node, descendants } from './rst.ts';

/** The contents of index.json. */
export interface Index {
  /** For each folder of Help/, the titles of its pages. */
  readonly titles: Readonly<Record<string, readonly string[]>>;
  /** The signatures of the built-in commands. */
  readonly commands: Readonly<Record<string, readonly string[]>>;
  /** For each module, the signatures of its commands. */
  readonly moduleCommands: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>>;
  /** Variables that have no page of their own, by the page that describes them. */
  readonly variables: Readonly<Record<string, readonly string[]>>;
  readonly expressions: readonly string[];
}

export function buildIndex(pages: Pages): Index {
  const each = <T>(folder: string, draw: (nodes: readonly Node[], name: string) => T): [string, T][] =>
    pages
      .list(folder)
      .sort()
      .map((name) => [name, draw(pages.read(folder, name) ?? [], name)]);
  const titles = Object.fromEntries(
    TITLED_FOLDERS.map((folder) => [folder, each(folder, titleOf).map(([, title]) => title)]),
  );
  const seen = new Set(titles.variable);
  // Many checks describe CMAKE_REQUIRED_*. The last ones in the alphabet do so in older manuals too.
  const variables = ['module', 'cpack_gen']
    .flatMap((folder) =>
      each(folder, variablesIn)
        .reverse()
        .map(([name, names]) => [`${folder}/${name}`, names] as const),
    )
    .filter(([page]) => packageOfModule(page.slice(page.indexOf('/') + 1)) === undefined)
    .map(([page, names]) => [page, names.filter((name) => !seen.has(name) && seen.add(name))] as const);
  return {
    titles,
    commands: Object.fromEntries(each('command', signaturesIn)),
    moduleCommands: Object.fromEntries(each('module', commandsIn).filter(([, found]) => Object.keys(found).length > 0)),
    variables: Object.fromEntries(variables.filter(([, names]) => names.length > 0)),
    expressions: [...expressionsIn(pages).keys()],
  };
}

/** The title of a page. Unlike the name of its file, it marks placeholders: CMAKE_<LANG>_FLAGS. */
export function titleOf(page: readonly Node[], fileName: string): string {
  return page.find(({ kind }) => kind === 'heading')?.text ?? fileName;
}

/** ZLIB for FindZLIB. Undefined for a module that finds nothing, such as FindPackageMessage. */
export function packageOfModule(module: string): string | undefined {
  return /^Find(?!Package)(.+)/.exec(module)?.[1];
}

/** What a module says about each of its commands, by the command's name in lower case. */
export function commandPassages(module: readonly Node[]): Map<string, readonly Node[]> {
  const passages = new Map<string, readonly Node[]>();
  let open: Node[] | undefined;
  for (const node of module) {
    if (node.kind === 'heading') open = undefined;
    else if (node.kind !== 'directive' || node.name !== 'command') open?.push(node);
    else passages.set(node.text.toLowerCase(), (open = [...node.body]));
  }
  return passages;
}

/** What a page says about each variable that it declares or defines as a term. */
export function variablePassages(page: readonly Node[]): Map<string, readonly Node[]> {
  const passages = new Map<string, readonly Node[]>();
  // GNUInstallDirs defines CMAKE_INSTALL_<dir>, and then lists what <dir> may be.
  const hasDirectories = page.some(({ text }) => text === '``CMAKE_INSTALL_<dir>``');
  for (const node of descendants(page)) {
    if (!('body' in node)) continue;
    for (const name of namesDefinedBy(node)) {
      const spellings = hasDirectories && /^[A-Z]+DIR$/.test(name) ? INSTALL_PREFIXES.map((it) => it + name) : [name];
      for (const spelling of spellings) if (!passages.has(spelling)) passages.set(spelling, node.body);
    }
  }
  return passages;
}

/** The generator expressions by name. */
export function expressionsIn(pages: Pages): Map<string, Extract<Node, { kind: 'directive' }>> {
  const nodes = descendants(pages.read('manual', 'cmake-generator-expressions.7') ?? []);
  const directives = nodes.filter((node) => node.kind === 'directive').filter(({ name }) => name === 'genex');
  const named = directives.map((node) => [/^\$<([A-Z]\w*)/.exec(node.text)?.[1] ?? '', node] as const);
  return new Map(named.filter(([name], index) => name !== '' && named.findIndex(([it]) => it === name) === index));
}

const TITLED_FOLDERS =
  'variable envvar module policy prop_cache prop_dir prop_gbl prop_inst prop_sf prop_test prop_tgt'.split(' ');
const INSTALL_PREFIXES = ['CMAKE_INSTALL_', 'CMAKE_INSTALL_FULL_'];

function signaturesIn(nodes: readonly Node[], command: string): string[] {
  return formsIn(nodes, command).map(({ signature }) => signature);
}

function commandsIn(module: readonly Node[]): Record<string, string[]> {
  const passages = [...commandPassages(module)].filter(([name]) => /^\w+$/.test(name));
  return Object.fromEntries(passages.map(([name, passage]) => [name, signaturesIn(passage, name)]));
}

/**
 * The variables that a page describes. Patterns such as CMAKE_INSTALL_<dir> are left out: they would match too many
 * names.
 */
function variablesIn(page: readonly Node[]): string[] {
  const names = [...variablePassages(page).keys()];
  return names.filter((name) => /^(CMAKE|CPACK|CTEST|FETCHCONTENT)_(\w+|\w*<\w+>\w{4,}|\w{12,}<\w+>)$/.test(name));
}

function namesDefinedBy(node: Node): string[] {
  if (node.kind === 'directive') return node.name === 'variable' ? [node.text] : [];
  return node.kind === 'term' ? [...node.text.matchAll(/(?:^|, )``([\w<>]+)``/g)].map(([, name]) => name) : [];
}
