/** References and rename, for variables, commands and targets alike. */
import { COMPARISONS } from '../../interpreter/commands/conditions/comparisons.ts';
import { leadingNumber } from '../../interpreter/commands/conditions/operands.ts';
import { PREDICATES } from '../../interpreter/commands/conditions/predicates.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { variableAt } from '../../queries/accesses.ts';
import { eventsNamed } from '../../queries/by-name.ts';
import { type Location, describeLocation, stepLocation } from '../../queries/locations.ts';
import { isCMakeCommand } from '../../reference/commands.ts';
import type { ListFile, Span } from '../../syntax/tree.ts';
import { printable, renderInline } from '../../values/render.ts';
import { isOff, isOn } from '../../values/truth.ts';
import { callableAt, callableOccurrences } from './callables.ts';
import type { Obstacle, Occurrence, Occurrences } from './occurrences.ts';
import { declarationLocation, targetAt, targetOccurrences } from './targets.ts';
import { VariableOccurrences, isReservedVariable } from './variable-occurrences.ts';

export function referencesAt(snapshot: Snapshot, file: ListFile, offset: number): readonly Occurrence[] {
  return subjectAt(snapshot, file, offset)?.found.occurrences ?? [];
}

export type Renaming =
  | { readonly kind: 'possible'; readonly span: Span; readonly locations: readonly Location[] }
  | { readonly kind: 'refused'; readonly message: string };

/** Without `newName`, only tells whether the thing at the cursor can be renamed at all. */
export function renameAt(snapshot: Snapshot, file: ListFile, offset: number, newName?: string): Renaming {
  const subject = subjectAt(snapshot, file, offset);
  if (!subject)
    return { kind: 'refused', message: "Only the project's variables, functions, macros and targets can be renamed." };
  const { name, span, found } = subject;
  const isSpelled = found.occurrences.some(
    ({ source, start, end, isComputed }) =>
      source === file.source && start === span.start && end === span.end && !isComputed,
  );
  const obstacle =
    found.obstacle ??
    generatedUse(snapshot, name) ??
    (isSpelled ? undefined : { reason: 'its name is not written out here' }) ??
    (newName === undefined || newName === name ? undefined : subject.obstacleTo(newName));
  if (!obstacle) return { kind: 'possible', span, locations: found.occurrences };
  const where = obstacle.location ? ` (${describeLocation(snapshot, obstacle.location)})` : '';
  return { kind: 'refused', message: printable(`${name} cannot be renamed: ${obstacle.reason}${where}.`) };
}

/**
 * Finds a use of the name in code that no edit can reach: cmake_language(EVAL), or a list file that the project writes.
 */
function generatedUse(snapshot: Snapshot, name: string): Obstacle | undefined {
  const wanted = name.toLowerCase();
  const step = snapshot.analysis.all('step').find(({ command, values }) => {
    const [action, path] = values;
    const isWritten = command.name === 'file' && (action === 'WRITE' || action === 'APPEND');
    const isCode = isWritten
      ? renderInline(path ?? '').endsWith('.cmake')
      : command.name === 'cmake_language' && action === 'EVAL';
    return (
      isCode &&
      values.slice(2).some((code) =>
        renderInline(code)
          .toLowerCase()
          .split(/[^\w.+:-]/)
          .includes(wanted),
      )
    );
  });
  return step && { reason: 'generated code uses it', location: stepLocation(snapshot, step) };
}

interface Subject {
  readonly name: string;
  readonly span: Span;
  readonly found: Occurrences;
  obstacleTo(newName: string): Obstacle | undefined;
}

/** Besides the operators of if(), the words that have a meaning where a variable may be named. */
const KEYWORD = /^(?:NOT|AND|OR|CACHE|PARENT_SCOPE|IN|LISTS|ZIP_LISTS|ITEMS|PROPAGATE)$/;
const RESERVED_TARGET =
  /^(?:all|clean|help|install|test|package|package_source|edit_cache|rebuild_cache|ALL_BUILD|ZERO_CHECK|INSTALL|PUBLIC|PRIVATE|INTERFACE|debug|optimized|general)$/;

function subjectAt(snapshot: Snapshot, file: ListFile, offset: number): Subject | undefined {
  const mention = variableAt(snapshot, file, offset);
  if (mention) {
    const found = new VariableOccurrences(snapshot, mention);
    return { ...mention, found, obstacleTo: (name) => variableObstacle(found, name) };
  }
  const callable = callableAt(snapshot, file, offset);
  if (callable) {
    const found = callableOccurrences(snapshot, callable.name);
    return { ...callable, found, obstacleTo: (name) => commandObstacle(snapshot, callable.name, name) };
  }
  const target = targetAt(snapshot, file, offset);
  if (!target) return undefined;
  const found = targetOccurrences(snapshot, target.name);
  return { ...target, found, obstacleTo: (name) => targetObstacle(snapshot, target.name, name) };
}

function variableObstacle(variable: VariableOccurrences, name: string): Obstacle | undefined {
  if (!/^[\w./+-]+$/.test(name)) return { reason: `"${name}" is not a valid variable name` };
  const isConstant = isOn(name) || isOff(name) || leadingNumber(name)?.whole;
  const isKeyword = PREDICATES.has(name) || COMPARISONS.has(name) || KEYWORD.test(name);
  if (isConstant || isKeyword) return { reason: `${name} is a constant or a keyword` };
  if (isReservedVariable(name)) return { reason: `${name} is one of CMake's own variables` };
  return variable.collisionWith(name);
}

function commandObstacle(snapshot: Snapshot, old: string, name: string): Obstacle | undefined {
  const lower = name.toLowerCase();
  if (!/^[a-z_]\w*$/.test(lower)) return { reason: `"${name}" is not a valid command name` };
  if (isCMakeCommand(lower)) return { reason: `${name} is one of CMake's own commands` };
  if (lower === old.toLowerCase()) return undefined;
  const definition = eventsNamed(snapshot, 'definition', name).at(0);
  const location = definition
    ? stepLocation(snapshot, definition.step)
    : callableOccurrences(snapshot, name).occurrences.at(0);
  return definition || location ? { reason: `${name} is already in use`, location } : undefined;
}

function targetObstacle(snapshot: Snapshot, old: string, name: string): Obstacle | undefined {
  const isValid = (old.includes('::') ? /^[\w.+:-]+$/ : /^[\w.+-]+$/).test(name) && !RESERVED_TARGET.test(name);
  if (!isValid) return { reason: `"${name}" is not a valid target name` };
  const declaration = eventsNamed(snapshot, 'target', name).at(0);
  // A library that is linked by its plain name would become this target.
  const location = declaration
    ? declarationLocation(snapshot, declaration)
    : targetOccurrences(snapshot, name).occurrences.at(0);
  return declaration || location ? { reason: `${name} is already in use`, location } : undefined;
}
