/** What AUTOMOC, AUTOUIC and AUTORCC add to a target. */
import type { Target } from '../analysis/build.ts';
import { collapse } from '../text/paths.ts';
import { type Condition, and, either, junction, or } from '../values/condition.ts';
import { type Text, choice, concat, isDefined, isFilled, knownPieces, namedUnknown } from '../values/value.ts';
import type { BuildSystem } from './build-system.ts';
import { inEachCase } from './cases.ts';
import { type Entry, certain, onlyWhen, propertyOrigin, withOrigin } from './entries.ts';

export function autogenSources(system: BuildSystem, target: Target): readonly Entry[] {
  const added = (property: string, when: Condition, text: () => Text): readonly Entry[] =>
    when === false ? [] : onlyWhen(when, withOrigin(certain(text()), propertyOrigin(target, property)));
  const hasResources = knownPieces(system.setting(target, 'SOURCES')).some((piece) => piece.includes('.qrc'));
  const resources = (): Text => concat([namedUnknown(`rcc ${target.name}`, 'the output of rcc', 'word'), '.cpp']);
  return [
    ...added('AUTOMOC', runs(system, target, 'MOC'), () => pathOf(system, target, 'mocs_compilation', '.cpp')),
    ...added('AUTORCC', hasResources && runs(system, target, 'RCC'), resources),
  ];
}

/** The directory of the generated headers. It comes first, unless it is a system directory. */
export function autogenInclude(
  system: BuildSystem,
  target: Target,
): { entries: readonly Entry[]; isSystem: Condition } {
  const [moc, uic, rcc] = ['MOC', 'UIC', 'RCC'].map((tool) => runs(system, target, tool));
  const when = or(or(moc, uic), and(rcc, system.isMultiConfig));
  if (when === false) return { entries: [], isSystem: false };
  const property = 'AUTOGEN_USE_SYSTEM_INCLUDE';
  const isChosen = isDefined(system.setting(target, property));
  const origin = propertyOrigin(target, moc === false ? 'AUTOUIC' : 'AUTOMOC');
  return {
    entries: onlyWhen(when, withOrigin(certain(pathOf(system, target, 'include', '')), origin)),
    isSystem: either(isChosen, system.isOn(target, property), system.build.policy(target.directory, 151)),
  };
}

/** Without Qt, CMake only warns. */
function runs(system: BuildSystem, target: Target, tool: string): Condition {
  const isOn = system.isOn(target, `AUTO${tool}`);
  if (isOn === false) return false;
  const names = ['Qt4::QtCore', 'Qt5::Core', 'Qt6::Core'];
  const found = names.flatMap((name) => system.targetsNamed(name, target.directory).map(({ when }) => when));
  const isGiven = isFilled(system.setting(target, `AUTO${tool}_EXECUTABLE`));
  const hasQt = junction('or', [...found, isGiven, system.build.mayHaveUnseenTarget('Qt6::Core')]);
  return and(and(isOn, system.compiles(target)), hasQt);
}

function pathOf(system: BuildSystem, target: Target, stem: string, extension: string): Text {
  const directory = inEachCase((current) =>
    collapse(
      current.known(system.setting(target, 'AUTOGEN_BUILD_DIR')) || `${target.name}_autogen`,
      target.directory.binary,
    ),
  );
  return concat([
    directory,
    `/${stem}`,
    choice(system.isMultiConfig, concat(['_', system.configuration]), ''),
    extension,
  ]);
}
