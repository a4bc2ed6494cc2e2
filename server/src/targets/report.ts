/** All that a target is built from and with. */
import type { Target } from '../analysis/build.ts';
import { type Condition, junction } from '../values/condition.ts';
import type { Facts } from '../values/facts.ts';
import { narrow } from '../values/narrow.ts';
import { type Text, asText, isPresenceOf, namedUnknown } from '../values/value.ts';
import type { BuildSystem } from './build-system.ts';
import { definitionsOf } from './compile/definitions.ts';
import { includesOf } from './compile/includes.ts';
import { optionsOf } from './compile/options.ts';
import { type Entry, certain, onlyWhen, propertyOrigin, withOrigin } from './entries.ts';
import { librariesOf } from './link/libraries.ts';
import { languagesOf, sourcesOf, usesLanguage } from './sources.ts';

/** The lists mean what they mean in CMake's file API. Their conditions take for granted that the target exists. */
export interface TargetReport {
  readonly target: Target;
  /** When the target exists. */
  readonly when: Condition;
  /** Its TYPE property. */
  readonly type: Text;
  /** By language. */
  readonly compile: ReadonlyMap<string, CompileLists>;
  readonly sources: readonly Entry[];
  readonly link: readonly Entry[];
}

export interface CompileLists {
  readonly definitions: readonly Entry[];
  readonly includes: readonly Entry[];
  readonly options: readonly Entry[];
}

export function reportOn(system: BuildSystem, target: Target): TargetReport {
  return system.about(target, 'report', () => {
    const facts = system.factsOf(target);
    const languages = [...languagesOf(system, target).keys()].sort();
    const compile = languages.flatMap((language): [string, CompileLists][] => {
      const isUsed = facts.simplify(usesLanguage(system, target, language));
      if (isUsed === false) return [];
      const listed = (entriesOf: typeof optionsOf): Entry[] =>
        settled(entriesOf(system, target, language), facts.assume(isUsed));
      return [
        [language, { definitions: listed(definitionsOf), includes: listed(includesOf), options: listed(optionsOf) }],
      ];
    });
    const unity = withOrigin(
      certain(namedUnknown(`unity ${target.name}`, 'the files of the unity build')),
      propertyOrigin(target, 'UNITY_BUILD'),
    );
    return {
      target,
      when: junction('and', facts.trail),
      type: asText(system.setting(target, 'TYPE')),
      compile: new Map(compile),
      sources: settled([...onlyWhen(system.isOn(target, 'UNITY_BUILD'), unity), ...sourcesOf(system, target)], facts),
      link: settled(librariesOf(system, target), facts),
    };
  });
}

/** Drops what the facts rule out, and the conditions that they decide. */
function settled(entries: readonly Entry[], facts: Facts): Entry[] {
  return entries.flatMap((entry) => {
    const when = facts.simplify(entry.when);
    const text = narrow(entry.text, facts);
    return when === false || text === '' ? [] : [{ ...entry, text, when: isPresenceOf(when, text) || when }];
  });
}
