import { type Target, asOwner } from '../../analysis/build.ts';
import { C_IDENTIFIER } from '../../interpreter/commands/string/conversions.ts';
import { upperCase } from '../../text/ascii.ts';
import { and, not, or } from '../../values/condition.ts';
import { type Item, type Text, orElse } from '../../values/value.ts';
import type { BuildSystem } from '../build-system.ts';
import {
  type Entry,
  certain,
  contextOf,
  mapEntries,
  merged,
  onlyWhen,
  propertyEntries,
  propertyOrigin,
  variableEntries,
  withOrigin,
} from '../entries.ts';
import type { Context } from '../expressions/invocation.ts';
import { inheritedEntries } from '../requirements.ts';
import { elementsIn } from '../words.ts';
import { targetsMsvcAbi } from './compiler.ts';
import { perSourceEntries } from './per-source.ts';

/** The preprocessor definitions, without `-D`. */
export function definitionsOf(system: BuildSystem, target: Target, language: string): Entry[] {
  const context = contextOf(system, target, language);
  const name = 'COMPILE_DEFINITIONS';
  const given = [
    ...propertyEntries(context, target, name),
    ...propertyEntries(context, asOwner(target.directory), name),
    ...forConfiguration(context, target),
    ...inheritedEntries(context, target, name),
  ];
  const all = [
    ...forExporting(system, target, language),
    ...given,
    ...characterSet(context, target, given),
    ...perSourceEntries(context, target, name),
  ];
  return merged(mapEntries(all, asDefinition));
}

/** CMake drops what it cannot pass on a command line: function-style macros, and values with a `#`. */
function asDefinition(text: Text): Item[] {
  if (typeof text !== 'string') return certain(text);
  return /^[^=]*\(|#/.test(text) ? [] : certain(text.replace(/^-D/, ''));
}

function forExporting(system: BuildSystem, target: Target, language: string): Entry[] {
  const isShared = system.hasType(target, 'SHARED_LIBRARY', 'MODULE_LIBRARY');
  const exports = or(isShared, and(system.hasType(target, 'EXECUTABLE'), system.isOn(target, 'ENABLE_EXPORTS')));
  const symbol = orElse(system.setting(target, 'DEFINE_SYMBOL'), C_IDENTIFIER.apply(`${target.name}_EXPORTS`));
  const variable = `CMAKE_${language}_SHARED_LIBRARY_COMPILE_DEFINITIONS`;
  return [
    ...onlyWhen(exports, withOrigin(elementsIn(symbol), propertyOrigin(target, 'DEFINE_SYMBOL'))),
    ...onlyWhen(and(isShared, system.build.policy(target, 203)), variableEntries(system, target.directory, variable)),
  ];
}

/** Only the OLD behaviour of CMP0043 reads COMPILE_DEFINITIONS_<CONFIG>. */
function forConfiguration(context: Context, target: Target): readonly Entry[] {
  const { build, configuration } = context.system;
  if (typeof configuration !== 'string' || configuration === '') return [];
  const name = `COMPILE_DEFINITIONS_${upperCase(configuration)}`;
  const entries = [target, asOwner(target.directory)].flatMap((owner) => propertyEntries(context, owner, name));
  return onlyWhen(not(build.policy(target.directory, 43)), entries);
}

function characterSet(context: Context, target: Target, given: readonly Entry[]): readonly Entry[] {
  const isAdded = context.system.build.policy(target, 204);
  if (isAdded === false) return [];
  const choices = given.filter(({ text }) => typeof text === 'string' && /^_(?:UNICODE|MBCS|SBCS)(?:=|$)/.test(text));
  const when = choices.reduce((rest, chosen) => and(rest, not(chosen.when)), and(isAdded, targetsMsvcAbi(context)));
  return onlyWhen(when, withOrigin(certain('_MBCS'), undefined));
}
