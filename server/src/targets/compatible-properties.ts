/** The properties that a target takes from the libraries that it links to, unless it sets them itself. */
import type { Target } from '../analysis/build.ts';
import { splitWords } from '../values/split.ts';
import { isOn } from '../values/truth.ts';
import { type Text, asText } from '../values/value.ts';
import type { BuildSystem } from './build-system.ts';
import type { Case } from './cases.ts';
import { contextOf } from './entries.ts';
import { linkedTargets } from './links.ts';
import { inheritedEntries } from './requirements.ts';

const KINDS = ['BOOL', 'STRING', 'NUMBER_MIN', 'NUMBER_MAX'] as const;

/** What $<TARGET_PROPERTY> gives for a property that is not a list of usage requirements. */
export function compatibleProperty(current: Case, system: BuildSystem, target: Target, name: string): Text {
  const own = system.property(target, name);
  if (!current.decide(system.compiles(target))) return asText(own);
  const isDeclared = (kind: string): boolean =>
    linkedTargets(system, target, 'compile').some((linked) => {
      const names = current.known(system.setting(linked.target, `COMPATIBLE_INTERFACE_${kind}`));
      return splitWords(names ?? '').includes(name) && current.decide(linked.when);
    });
  const kind = name === 'POSITION_INDEPENDENT_CODE' ? 'BOOL' : KINDS.find(isDeclared);
  if (kind === undefined) return asText(own);
  const given = current.known(own);
  if (given !== null && (kind === 'BOOL' || kind === 'STRING')) return given;
  const inherited = inheritedEntries(contextOf(system, target), target, name).filter(({ when }) =>
    current.decide(when),
  );
  const values = [...(given === null ? [] : [given]), ...inherited.map(({ text }) => current.known(text))];
  if (kind === 'BOOL') return values.some(isOn) ? '1' : '0';
  if (kind === 'STRING') return values.at(0) ?? '';
  const sorted = values.toSorted((a, b) => Number(a) - Number(b));
  return sorted.at(kind === 'NUMBER_MIN' ? 0 : -1) ?? '';
}
