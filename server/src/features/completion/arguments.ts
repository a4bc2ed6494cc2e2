/** Completions for a whole argument: the keywords that may come next, and the names that its place calls for. */
import { posix } from 'node:path';
import { preferActive } from '../../analysis/analysis.ts';
import { packageOfModule } from '../../reference/indexing.ts';
import { inlineText } from '../../reference/inline.ts';
import { expectations } from '../../reference/matching.ts';
import { type Role, propertyFolder } from '../../reference/roles.ts';
import { collapse, isAbsolute } from '../../text/paths.ts';
import { itemsOf } from '../../values/join.ts';
import { optionsOf } from '../../values/render.ts';
import { asText } from '../../values/value.ts';
import { describeType } from '../navigation/targets.ts';
import { type CallSite, manualFor, rolesAt } from '../signature/call-site.ts';
import { commandNames } from './commands.ts';
import { entriesOf, pathCompletions } from './file-names.ts';
import { type ArgumentCursor, type Completion, RANKS, beginsWith } from './item.ts';
import { languagesIn, scopeAt, variableCompletions } from './variables.ts';

export function argumentCompletions(cursor: ArgumentCursor, call: CallSite, typed: string): Completion[] {
  const roles = rolesAt(call);
  const paths = PATH_ROLES.some((role) => roles.has(role)) ? pathCompletions(cursor, '', typed, roles) : [];
  return [
    ...(call.argument?.delimiter === 'quoted' ? [] : keywords(call)),
    ...[...roles].flatMap((role) => NAMES[role]?.(cursor, call, typed) ?? []),
    ...paths,
  ];
}

/** Completes after `$<`, `$<NAME:` or `$<NAME:first,`. Returns undefined if the expression takes ordinary text. */
export function expressionCompletions(
  cursor: ArgumentCursor,
  name: string | undefined,
  first: string | undefined,
): Completion[] | undefined {
  if (name === undefined) return pages(cursor, 'genex', 'expression');
  if (name === 'TARGET_PROPERTY' && first !== undefined) return pages(cursor, 'prop_tgt', 'property');
  return name.startsWith('TARGET_') || name.endsWith('_ONLY') ? targets(cursor) : undefined;
}

const PATH_ROLES: readonly Role[] = ['file', 'directory', 'module'];

type Source = (cursor: ArgumentCursor, call: CallSite, typed: string) => Completion[];

const NAMES: Readonly<Partial<Record<Role, Source>>> = {
  // The name may be a new one, which Enter must not turn into a known name that merely has the same letters.
  variable: (cursor, _, typed) =>
    variableCompletions(cursor, 'variable', typed).filter(({ label }) => beginsWith(label, typed)),
  command: (cursor, _, typed) => commandNames(cursor, typed),
  target: targets,
  value: guesses,
  policy: policies,
  module: (cursor) => modules(cursor).filter(({ label }) => packageOfModule(label) === undefined),
  package: packages,
  property(cursor, { name, words }) {
    const folder = propertyFolder(
      name,
      words.map(({ text }) => text),
    );
    return folder === undefined ? [] : pages(cursor, folder, 'property');
  },
};

function keywords({ name, definition, usages, words, index }: CallSite): Completion[] {
  const expected = expectations(usages, words.slice(0, index));
  const items = expected
    .filter(({ parameter }) => parameter.isKeyword)
    .map(({ usage: { signature }, parameter: { text: word }, inOrder }): Completion => ({
      label: word,
      kind: 'keyword',
      rank: inOrder ? RANKS.expected : RANKS.project,
      topic: definition ? { kind: 'definition', name } : { kind: 'keyword', name, signature, word },
    }));
  const endsTest = name === 'if' && index > 0 && expected.length === 0;
  return endsTest ? ['AND', 'OR'].map((label) => ({ label, kind: 'keyword', rank: RANKS.expected })) : items;
}

/** A value may be anything, so a name is offered only once its very beginning is typed. */
function guesses(cursor: ArgumentCursor, { definition }: CallSite, typed: string): Completion[] {
  if (typed === '') return [];
  const variables = definition ? variableCompletions(cursor, 'variable', typed) : [];
  return [
    ...targets(cursor),
    ...variables.filter(({ rank }) => rank <= RANKS.project),
    ...pathCompletions(cursor, '', typed, new Set(['value'])),
  ].filter(({ label }) => label.startsWith(typed));
}

function targets({ snapshot }: ArgumentCursor): Completion[] {
  const all = snapshot.analysis.all('target');
  const active = new Set(preferActive(all));
  return all.map((target) => {
    const isOwn = snapshot.isOwn(target.step.command.source.path);
    const rank = isOwn && target.type !== 'UTILITY' ? RANKS.project : RANKS.likely;
    const detail = describeType(target);
    return active.has(target) && !target.step.inactive
      ? { label: target.name, kind: 'target', rank, detail }
      : { label: target.name, kind: 'target', rank: RANKS.cmake, detail: `${detail}, inactive` };
  });
}

function pages(cursor: ArgumentCursor, folder: string, kind: Completion['kind']): Completion[] {
  const languages = kind === 'property' ? languagesIn(scopeAt(cursor)) : [];
  return manualFor(cursor.snapshot)
    .names(folder)
    .spellings(languages)
    .sort()
    .map((name) => ({ label: name, kind, rank: RANKS.likely, topic: { kind: 'page', folder, name } }));
}

/** A policy's number says nothing, so its first sentence is shown at once. */
function policies(cursor: ArgumentCursor): Completion[] {
  const items = pages(cursor, 'policy', 'policy');
  if (!cursor.snapshot.settings.builtInDocumentation) return items;
  const manual = manualFor(cursor.snapshot);
  return items.map((item) => {
    const summary = manual.passage('policy', item.label).nodes.find(({ kind }) => kind === 'paragraph');
    return { ...item, detail: summary && inlineText(summary.text) };
  });
}

/** The modules in CMAKE_MODULE_PATH, followed by CMake's own, which they hide. */
function modules(cursor: ArgumentCursor): Completion[] {
  const own = foldersIn(cursor, 'CMAKE_MODULE_PATH').flatMap((folder) =>
    entriesOf(cursor, folder)
      .filter((name) => name.endsWith('.cmake') && !name.endsWith('.in.cmake'))
      .map((name): Completion => {
        const detail = posix.relative(cursor.snapshot.root, `${folder}/${name}`);
        return { label: name.slice(0, -'.cmake'.length), kind: 'module', rank: RANKS.project, detail };
      }),
  );
  return [...own, ...pages(cursor, 'module', 'module')];
}

function packages(cursor: ArgumentCursor): Completion[] {
  const withModules = modules(cursor).flatMap((item) => {
    const label = packageOfModule(item.label);
    return label === undefined ? [] : [{ ...item, label }];
  });
  return [...withModules, ...installedPackages(cursor)];
}

/** The installed packages that keep their configuration file in the usual place, `<prefix>/lib/cmake/<name>/`. */
function installedPackages(cursor: ArgumentCursor): Completion[] {
  const prefixes = new Set([
    ...foldersIn(cursor, 'CMAKE_PREFIX_PATH'),
    ...(cursor.snapshot.configuration.hostSystem ? PREFIXES : []),
  ]);
  return [...prefixes]
    .flatMap((prefix) => {
      const architectures = entriesOf(cursor, posix.join(prefix, 'lib')).filter((name) => name.includes('-linux-'));
      const bases = ['lib', 'lib64', 'share', ...architectures.map((name) => `lib/${name}`)];
      return bases.map((base) => posix.join(prefix, base, 'cmake'));
    })
    .flatMap((parent) => entriesOf(cursor, parent).map((name) => `${parent}/${name}`))
    .flatMap((folder) =>
      entriesOf(cursor, folder).flatMap((name): Completion[] => {
        const label = /^(.+)(?:Config|-config)\.cmake$/.exec(name)?.[1];
        return label === undefined ? [] : [{ label, kind: 'module', rank: RANKS.likely, detail: folder }];
      }),
    );
}

/** The items of a search path that are known, whether or not they are certain to be in it. */
function foldersIn(cursor: ArgumentCursor, name: string): string[] {
  const value = scopeAt(cursor).variables.variable.get(name)?.value ?? '';
  return optionsOf(value)
    .flatMap((option) => itemsOf(asText(option.value)))
    .flatMap(({ text }) => (typeof text === 'string' && isAbsolute(text) ? [collapse(text, '/')] : []));
}

const PREFIXES = ['/usr/local', '/usr', '/opt/homebrew'];
