/** What $<TARGET_PROPERTY> gives, which for many properties depends on the libraries that the target links to. */
import { type Target, ownerKey } from '../analysis/build.ts';
import { splitWords } from '../values/split.ts';
import { isOn } from '../values/truth.ts';
import { type Text, asText, list } from '../values/value.ts';
import type { BuildSystem } from './build-system.ts';
import type { Case } from './cases.ts';
import { contextOf } from './entries.ts';
import type { Invocation } from './expressions/invocation.ts';
import { linkedTargets, passedTargets } from './links.ts';
import { inheritedEntries, transitiveProperty } from './requirements.ts';

export function evaluatedProperty(call: Invocation, target: Target, name: string): Text {
  const { context } = call;
  const { system } = context;
  if (name === 'LINKER_LANGUAGE') return system.linkerLanguage(target);
  const stem = name.replace(/^INTERFACE_/, '');
  // The libraries cannot depend on a property that is itself collected from the libraries.
  if (context.linkUse) return asText(system.property(target, name));
  const use = transitiveUse(call, target, stem);
  if (!use) return compatibleProperty(call, system, target, name);

  const key = `${ownerKey(target)} ${name} ${context.head?.name}`;
  const { properties } = context.progress;
  if (!properties.has(key)) {
    properties.set(key, '');
    properties.set(key, list(transitiveProperty(context, target, name, use)));
  }
  return properties.get(key)!;
}

const FOR_COMPILING =
  /^(?:AUTOMOC_MACRO_NAMES|AUTOUIC_OPTIONS|COMPILE_(?:DEFINITIONS|FEATURES|OPTIONS)|(?:SYSTEM_)?INCLUDE_DIRECTORIES|PRECOMPILE_HEADERS|SOURCES)$/;

/** Which libraries a property is collected from. Undefined if it is not a transitive property. */
function transitiveUse(call: Invocation, target: Target, stem: string): 'compile' | 'link' | undefined {
  const { system, directory } = call.context;
  const isNew = (policy: number): boolean => call.decide(system.build.policy(directory, policy));
  if (FOR_COMPILING.test(stem)) return 'compile';
  if (/^LINK_(?:DEPENDS|DIRECTORIES|OPTIONS)$/.test(stem)) return isNew(166) ? 'link' : 'compile';
  if (stem === 'LINK_LIBRARIES') return isNew(189) ? call.undecidable(`${stem} of ${target.name}`) : undefined;
  return (['link', 'compile'] as const).find((use) => {
    const holders = [
      { target, when: true },
      ...linkedTargets(system, target, use),
      ...passedTargets(system, target, target, use),
    ];
    return holders.some((holder) => {
      const names = call.known(
        system.build.storedProperty(holder.target, `TRANSITIVE_${use.toUpperCase()}_PROPERTIES`),
      );
      return splitWords(names ?? '').includes(stem) && call.decide(holder.when);
    });
  });
}

const KINDS = ['BOOL', 'STRING', 'NUMBER_MIN', 'NUMBER_MAX'] as const;

/** A target takes a compatible property from its libraries, unless it sets that itself. */
function compatibleProperty(current: Case, system: BuildSystem, target: Target, name: string): Text {
  const own = system.property(target, name);
  if (!current.decide(system.compiles(target)) || current.decide(system.hasType(target, 'OBJECT_LIBRARY')))
    return asText(own);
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
