import { type Analysis, type VisibleVariable, writesOf } from '../../analysis/analysis.ts';
import type { Step } from '../../analysis/events.ts';
import { stepsOf } from '../../queries/accesses.ts';
import { enclosuresOf, isDefinition } from '../../queries/structure.ts';
import { LANGUAGES } from '../../reference/names.ts';
import { countLeading } from '../../syntax/source.ts';
import type { Command, Namespace } from '../../syntax/tree.ts';
import { printable, shorten } from '../../values/render.ts';
import type { Value } from '../../values/value.ts';
import { manualFor } from '../signature/call-site.ts';
import { showValue } from '../values/notation.ts';
import { type ArgumentCursor, type Completion, RANKS, isHidden, matches } from './item.ts';

/** The variables that are set at the cursor, with their values, and then those that CMake documents. */
export function variableCompletions(cursor: ArgumentCursor, namespace: Namespace, typed: string): Completion[] {
  const scope = scopeAt(cursor);
  const topic = (name: string): Completion['topic'] => ({ kind: 'variable', name, namespace });
  const visible = [...scope.variables[namespace].values()]
    .filter(({ name }) => matches(name, typed) && NAME.test(name))
    .map((variable) => ({ variable, ...relevanceOf(cursor, variable) }))
    .filter(({ variable, rank }) => rank <= RANKS.project || !isHidden(variable.name, typed))
    .sort((a, b) => a.distance - b.distance || (a.variable.name < b.variable.name ? -1 : 1))
    .map(({ variable, rank }): Completion => ({
      label: variable.name,
      kind: 'variable',
      rank,
      topic: topic(variable.name),
      // Most are never shown, and rendering a value takes longer than all the rest.
      get detail() {
        return (scope.isExact ? '' : 'e.g. ') + describe(variable.value);
      },
    }));
  const shown = new Set(visible.map(({ label }) => label));
  const parameters = (namespace === 'variable' ? parametersAt(cursor) : [])
    .filter((name) => !shown.has(name))
    .map((label): Completion => ({ label, kind: 'variable', rank: RANKS.expected, detail: 'parameter' }));
  const documented = (namespace === 'cache' ? [] : documentedNames(cursor, scope, namespace)).map(
    (label): Completion => ({ label, kind: 'variable', rank: RANKS.remote, topic: topic(label) }),
  );
  return [...parameters, ...visible, ...documented];
}

export interface Scope {
  /** The variables by namespace. `variable` also holds the cache entries that no normal variable hides. */
  readonly variables: Readonly<Record<Namespace, ReadonlyMap<string, VisibleVariable>>>;
  /** False if the values are only an example, because the command runs more than once or a nearby one stood in. */
  readonly isExact: boolean;
}

/** Returns the variables that are set just before the command. That replays the run, so the result is cached. */
export function scopeAt(cursor: ArgumentCursor): Scope {
  const { analysis } = cursor.snapshot;
  const kept = lastScopes.get(analysis);
  if (kept?.command === cursor.command) return kept.scope;
  const { steps, isExact } = stepsNear(cursor);
  const all = steps.length > 0 ? analysis.variablesAt(steps[0]) : [];
  const named = (...namespaces: Namespace[]): Map<string, VisibleVariable> =>
    new Map(namespaces.flatMap((wanted) => all.filter((it) => it.namespace === wanted)).map((it) => [it.name, it]));
  const variables = { variable: named('cache', 'variable'), cache: named('cache'), environment: named('environment') };
  const scope = { variables, isExact: isExact && steps.length === 1 };
  lastScopes.set(analysis, { command: cursor.command, scope });
  return scope;
}

/** The languages that are enabled in the scope, or C and C++ if none is known to be. */
export function languagesIn(scope: Scope): string[] {
  const enabled = LANGUAGES.filter((language) => scope.variables.variable.has(`CMAKE_${language}_COMPILER_LOADED`));
  return enabled.length > 0 ? enabled : ['C', 'CXX'];
}

/** Matches the names that can stand in a reference without escapes. */
const NAME = /^[\w./+-]+$/;
const EVERYDAY = /^(CMAKE|PROJECT)_(CURRENT_)?(SOURCE_DIR|BINARY_DIR|LIST_DIR|NAME)$/;
const DETAIL_WIDTH = 80;
/** How many commands back to look for one that ran. */
const MAX_DISTANCE = 50;

const lastScopes = new WeakMap<Analysis, { readonly command: Command; readonly scope: Scope }>();

/** An else() and a command like endif() have no steps, so the nearest command above them stands in. */
function stepsNear({ snapshot, file, command }: ArgumentCursor): { steps: readonly Step[]; isExact: boolean } {
  const end = countLeading(file.commands, ({ start }) => start <= command.start);
  const nearest = file.commands
    .slice(Math.max(0, end - MAX_DISTANCE), end)
    .findLast((it) => stepsOf(snapshot, it).length > 0);
  return { steps: nearest ? stepsOf(snapshot, nearest) : [], isExact: nearest === command };
}

/** Ranks a variable. `distance` is how far above the cursor the file last sets it. */
function relevanceOf({ snapshot, command }: ArgumentCursor, { binding, name }: VisibleVariable): Relevance {
  const writes = writesOf(binding);
  const commands = writes.flatMap(({ step, cause }) =>
    step && cause !== 'implicit' && cause !== 'possible' ? [step.command] : [],
  );
  const distance = commands
    .filter(({ source, start }) => source === command.source && start < command.start)
    .reduce((least, { start }) => Math.min(least, command.start - start), Number.MAX_SAFE_INTEGER);
  if (writes.some(({ cause }) => cause === 'loop' || cause === 'parameter')) {
    return { rank: /^ARG(C|V\d*)$/.test(name) ? RANKS.likely : RANKS.expected, distance };
  }
  if (commands.some(({ source }) => snapshot.isOwn(source.path))) return { rank: RANKS.project, distance };
  return { rank: EVERYDAY.test(name) ? RANKS.likely : RANKS.cmake, distance };
}

interface Relevance {
  readonly rank: number;
  readonly distance: number;
}

function describe(value: Value): string {
  return printable(shorten(showValue(value), DETAIL_WIDTH)) || '""';
}

/** A macro's parameters are no variables, but are written like them. */
function parametersAt({ file, command }: ArgumentCursor): string[] {
  const header = enclosuresOf(file, command).findLast(({ block }) => isDefinition(block))?.clause.command;
  return header ? [...header.args.slice(1).map(({ text }) => text), 'ARGN'].filter((name) => NAME.test(name)) : [];
}

function documentedNames({ snapshot }: ArgumentCursor, scope: Scope, namespace: Namespace): string[] {
  const folder = namespace === 'environment' ? 'envvar' : 'variable';
  return manualFor(snapshot).names(folder).spellings(languagesIn(scope));
}
