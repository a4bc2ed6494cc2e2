/** The build that a run describes, and the places in the project that its items come from. */
import { callStack, writesOf } from '../analysis/analysis.ts';
import { type PropertyOwner, type Target, propertyKey } from '../analysis/build.ts';
import type { PropertyWrite, Step, Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import type { Command } from '../syntax/tree.ts';
import { BuildSystem } from '../targets/build-system.ts';
import { type Entry, type Origin, identityOf } from '../targets/entries.ts';
import { type Context, Progress } from '../targets/expressions/invocation.ts';
import { flagsIn } from '../targets/words.ts';
import { rejoinExpressions } from '../text/genex-syntax.ts';
import { itemsOf } from '../values/join.ts';
import { type Text, type Value, asText, knownPieces } from '../values/value.ts';
import { addTo, memoized } from './building.ts';
import { type Location, commandLocation, isInFile, sitesOf } from './locations.ts';

/** Without a configuration it is the one that the project would be built in. */
export function buildSystemOf(snapshot: Snapshot, configuration?: string): BuildSystem {
  const systems = systemsOf(snapshot);
  if (!systems.has(configuration))
    systems.set(configuration, new BuildSystem(snapshot.analysis.build(), configuration));
  return systems.get(configuration)!;
}

const systemsOf = memoized<Snapshot, Map<string | undefined, BuildSystem>>(() => new Map());

/** The object that the build system uses for a target that an event names. */
export function targetOf(system: BuildSystem, { name, directory }: Target): Target | undefined {
  return system.targetsNamed(name, directory).find(({ target }) => target.directory.binary === directory.binary)
    ?.target;
}

/** Where a generator expression of the step is evaluated if no target uses it. Undefined in an inactive directory. */
export function contextAt(system: BuildSystem, step: Step): Context | undefined {
  const listFile = callStack(step.frame).find(({ kind }) => kind === 'directory')?.name;
  const byListFile = system.once(
    'by list file',
    () => new Map(system.build.directories().map((each) => [`${each.source}/CMakeLists.txt`, each])),
  );
  const directory = byListFile.get(listFile ?? '');
  const noTarget = { head: undefined, current: undefined, language: undefined, linkUse: undefined };
  return directory && { system, directory, ...noTarget, progress: new Progress() };
}

/** The active changes of a property, in the order of the run. */
export function propertyWrites(snapshot: Snapshot, owner: PropertyOwner, name: string): readonly PropertyWrite[] {
  return writesByProperty(snapshot).get(propertyKey(owner, name)) ?? [];
}

const writesByProperty = memoized(({ analysis }: Snapshot) => {
  const groups = new Map<string, PropertyWrite[]>();
  for (const write of analysis.all('property'))
    if (!write.step.inactive) addTo(groups, propertyKey(write.owner, write.name), write);
  return groups;
});

/** The step that made the target. */
export function declarationOf(snapshot: Snapshot, target: Target): Step | undefined {
  return propertyWrites(snapshot, target, 'TYPE').at(0)?.step;
}

/** The project's own commands that led to a step, innermost first. */
export function ownCommands(snapshot: Snapshot, step: Step): Command[] {
  return [step.command, ...sitesOf(step.frame)].filter(
    (command) => snapshot.isOwn(command.source.path) && isInFile(snapshot, command),
  );
}

export function ownLocation(snapshot: Snapshot, step: Step | undefined): Location | undefined {
  const command = step && ownCommands(snapshot, step).at(0);
  return command && commandLocation(command);
}

/**
 * The step to show for an item of a target's list. What a package has put on its imported targets is credited to the
 * project's command that links to the package.
 */
export function stepBehind(snapshot: Snapshot, { origin, via, text }: Entry): Step | undefined {
  const origins = [origin, ...via.map((link) => link.origin).reverse()];
  const steps = origins.map((each) => each && stepOfOrigin(snapshot, each, text));
  const isOwn = (step: Step | undefined): boolean => step !== undefined && snapshot.isOwn(step.command.source.path);
  const isImported = (each: Origin | undefined): boolean =>
    each === undefined || (each.kind === 'property' && each.owner.scope === 'TARGET' && each.owner.kind !== 'built');
  return steps.find((step, index) => isOwn(step) || (step && !isImported(origins[index]))) ?? steps[0];
}

/** The step that put the item into the property or variable. */
export function stepOfOrigin(snapshot: Snapshot, origin: Origin, text: Text): Step | undefined {
  if (origin.kind === 'variable') {
    const { binding } = snapshot.analysis.build().variable(origin.directory, origin.name);
    const cached = writesOf(snapshot.analysis.cache().get(origin.name));
    const step = firstWriteWith(writesOf(binding), cached, text)?.step;
    // What project() gets from CMake's own modules is not the project's doing.
    return step && isFromLanguageSetup(snapshot, step) ? undefined : step;
  }
  const write = writeOfElement(snapshot, origin.owner, origin.name, origin.written);
  // A property that nothing has set has its default because the target exists.
  if (!write) return origin.owner.scope === 'TARGET' ? declarationOf(snapshot, origin.owner) : undefined;
  const { from } = write.change;
  const initialiser = from && 'variable' in from ? writesOf(from.binding, write.step.facts).at(0)?.step : undefined;
  return initialiser && !isFromLanguageSetup(snapshot, initialiser) ? initialiser : write.step;
}

function writeOfElement(
  snapshot: Snapshot,
  owner: PropertyOwner,
  name: string,
  element: Text | undefined,
): PropertyWrite | undefined {
  const all = propertyWrites(snapshot, owner, name);
  // What came before the last certain replacement is gone, unless the replacement was computed from it.
  const last = Math.max(
    0,
    all.findLastIndex(({ change, step }) => change.mode === 'set' && step.facts.trail.length === 0),
  );
  const adds = (write: PropertyWrite): boolean =>
    element !== undefined && elementsAddedBy(write).has(identityOf(element));
  const isKept = (index: number): boolean =>
    index > 0 && adds(all[index]) && all[index].change.mode === 'set' && hasElement(all[index - 1].value, element);
  let start = last;
  while (isKept(start))
    start = Math.max(
      0,
      all.slice(0, start).findLastIndex(({ change }) => change.mode === 'set'),
    );
  const candidates = all.slice(start);
  const write =
    candidates.find(adds) ?? candidates.find(({ change }) => mentions(change.value, element)) ?? candidates.at(-1);
  const from = write?.change.from;
  return (from && 'scope' in from && writeOfElement(snapshot, from, name, element)) || write;
}

const elementsAddedBy = memoized(({ change }: PropertyWrite) => elementsOf(change.value));

function elementsOf(value: Value): Set<string | number> {
  return new Set(rejoinExpressions(itemsOf(asText(value))).map(({ text }) => identityOf(text)));
}

function hasElement(value: Value, element: Text | undefined): boolean {
  return element !== undefined && elementsOf(value).has(identityOf(element));
}

/** For an element whose form has changed since it was added, because conditions were joined or decided. */
function mentions(value: Value, element: Text | undefined): boolean {
  const piece = element === undefined ? undefined : knownPieces(element).find(Boolean);
  return piece !== undefined && knownPieces(value).some((each) => each.includes(piece));
}

/** Goes back through the writes that built on each other, to the first whose value has the flag. */
function firstWriteWith(last: readonly Write[], cached: readonly Write[], flag: Text): Write | undefined {
  const has = (write: Write): boolean => flagsOf(write).has(identityOf(flag));
  const basesOf = ({ replaced }: Write): readonly Write[] => (replaced ? writesOf(replaced) : cached);
  const seen = new Set<Write>();
  let found = last.find(has);
  for (let earlier = found; earlier && !seen.has(earlier); earlier = basesOf(earlier).find(has)) {
    seen.add((found = earlier));
  }
  return found ?? last.at(0);
}

const flagsOf = memoized(({ value }: Write) => new Set(flagsIn(asText(value)).map(({ text }) => identityOf(text))));

function isFromLanguageSetup(snapshot: Snapshot, step: Step): boolean {
  const command = ownCommands(snapshot, step).at(0);
  return command?.name === 'project' || command?.name === 'enable_language';
}
