import { type Variable, preferActive, writesOf } from '../interpreter/analysis.ts';
import type { Step } from '../interpreter/events.ts';
import { LANGUAGES } from '../reference/names.ts';
import { countLeading } from '../syntax/source.ts';
import type { Command, Namespace } from '../syntax/tree.ts';
import { printable, renderInline, shorten } from '../values/render.ts';
import type { Value } from '../values/value.ts';
import { type ArgumentCursor, type Completion, RANKS, isHidden, matches } from './completion-item.ts';
import { manualFor } from './signature-call.ts';
import { enclosuresOf, isDefinition } from './structure.ts';

/** The variables that are set at the cursor, with their values, and then those that CMake documents. */
export function variableCompletions(cursor: ArgumentCursor, namespace: Namespace, typed: string): Completion[] {
  const scope = scopeAt(cursor);
  const topic = (name: string): Completion['topic'] => ({ kind: 'variable', name, namespace });
  const visible = [...scope.variables(namespace).values()]
    .filter(({ name, value }) => value !== null && matches(name, typed) && NAME.test(name))
    .map((variable) => ({ variable, rank: rankOf(cursor, variable) }))
    .filter(({ variable, rank }) => rank <= RANKS.project || !isHidden(variable.name, typed))
    .sort((a, b) => (a.variable.name < b.variable.name ? -1 : 1))
    .map(({ variable: { name, value }, rank }): Completion => {
      const detail = scope.isExact ? describe(value) : `e.g. ${describe(value)}`;
      return { label: name, kind: 'variable', rank, detail, topic: topic(name) };
    });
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
  /** For `variable`, the cache entries that no normal variable hides too. */
  variables(namespace: Namespace): ReadonlyMap<string, Variable>;
  /** False if the place runs more than once, or not as it stands: the values are then only one example. */
  readonly isExact: boolean;
}

/** What is set just before the command. */
export function scopeAt(cursor: ArgumentCursor): Scope {
  const { steps, isExact } = stepsNear(cursor);
  const all = steps.length > 0 ? cursor.snapshot.analysis.variablesAt(steps[0]) : [];
  const named = (namespace: Namespace): [string, Variable][] =>
    all.filter((variable) => variable.namespace === namespace).map((variable) => [variable.name, variable]);
  return {
    variables: (namespace) =>
      new Map(namespace === 'variable' ? [...named('cache'), ...named('variable').filter(isSet)] : named(namespace)),
    isExact: isExact && steps.length === 1,
  };
}

/** The languages that are enabled there, or C and C++ if none is known to be. */
export function languagesIn(scope: Scope): string[] {
  const variables = scope.variables('variable');
  const enabled = LANGUAGES.filter((language) => variables.has(`CMAKE_${language}_COMPILER_LOADED`));
  return enabled.length > 0 ? enabled : ['C', 'CXX'];
}

/** What can stand in a reference without escapes. */
const NAME = /^[\w./+-]+$/;
const DETAIL_WIDTH = 80;
/** How many commands back to look for one that ran. */
const MAX_DISTANCE = 50;

function isSet([, { value }]: [string, Variable]): boolean {
  return value !== null;
}

/** A closer and an else() have no steps, so the nearest command above stands in. */
function stepsNear({ snapshot, file, command }: ArgumentCursor): { steps: readonly Step[]; isExact: boolean } {
  const stepsOf = (it: Command): readonly Step[] =>
    preferActive(snapshot.analysis.at(it).filter((event) => event.kind === 'step'));
  const end = countLeading(file.commands, ({ start }) => start <= command.start);
  const nearest = file.commands.slice(Math.max(0, end - MAX_DISTANCE), end).findLast((it) => stepsOf(it).length > 0);
  return { steps: nearest ? stepsOf(nearest) : [], isExact: nearest === command };
}

function rankOf({ snapshot }: ArgumentCursor, { binding, name }: Variable): number {
  const writes = writesOf(binding);
  if (writes.some(({ cause }) => cause === 'loop' || cause === 'parameter')) {
    return /^ARG(C|V\d*)$/.test(name) ? RANKS.likely : RANKS.expected;
  }
  const isOwn = writes.some(
    ({ step, cause }) =>
      step && cause !== 'implicit' && cause !== 'possible' && snapshot.isOwn(step.command.source.path),
  );
  if (isOwn) return RANKS.project;
  return /^(CMAKE|PROJECT)_(CURRENT_)?(SOURCE_DIR|BINARY_DIR|LIST_DIR|NAME)$/.test(name) ? RANKS.likely : RANKS.cmake;
}

function describe(value: Value): string {
  return printable(shorten(renderInline(value), DETAIL_WIDTH)) || '""';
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
