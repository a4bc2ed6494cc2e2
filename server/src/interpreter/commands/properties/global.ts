import { MULTI_CONFIG } from '../../../analysis/configuration.ts';
import { GLOBAL } from '../../../analysis/build.ts';
import { type Condition, either } from '../../../values/condition.ts';
import { testByCases } from '../../../values/narrow.ts';
import { isTruthy } from '../../../values/truth.ts';
import { type Value, choice, concat, isDefined, isKnown, list, namedUnknown, orElse } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { markUnknown, isMarkedUnknown } from '../../unseen/unknown-members.ts';
import { type Owner, anything, plainOwner } from './store.ts';

export function globalOwner(call: Call): Owner {
  const stored = plainOwner(call, GLOBAL);
  return {
    change: stored.change,
    get(property) {
      if (Object.hasOwn(COMPUTED, property)) return COMPUTED[property](call);
      if (KNOWN_FEATURES.test(property)) return anything(call);
      const value = stored.get(property);
      if (isDefined(value) === true) return value;
      const doubt =
        (FROM_PLATFORM.test(property) && !call.configuration.configured) || isMarkedUnknown(call, UNSEEN, property);
      return doubt === false ? value : orElse(value, choice(doubt, anything(call), null));
    },
  };
}

/** Code that we cannot see may have set the global properties that begin so. */
export function forgetGlobalProperties(call: Call, prefixes: readonly string[]): void {
  for (const prefix of prefixes) markUnknown(call, UNSEEN, concat([prefix, ANY_ENDING]));
}

/** A fresh run also holds the entries that CMake makes while it looks for the compilers, which we do not. */
export function cacheVariables(call: Call): Value {
  if (!call.configuration.configured) return call.unknown();
  const names = call.cacheNames();
  return list(names.map((text) => ({ text, when: isDefined(call.state(`cache/${text}/TYPE`)) })));
}

export function isMultiConfig(call: Call): Value {
  if (call.configuration.mode === 'script') return '0';
  const generator = call.peek('CMAKE_GENERATOR');
  const open = (leaf: Value): Condition =>
    either(isDefined(leaf), isTruthy(namedUnknown('multi-config', 'GENERATOR_IS_MULTI_CONFIG', 'word')), false);
  const multi = testByCases([generator], ([leaf]) => (isKnown(leaf) ? MULTI_CONFIG.test(leaf ?? '') : open(leaf)));
  return choice(multi ?? open(generator), '1', '0');
}

const UNSEEN = 'unseen-global';
const ANY_ENDING = namedUnknown('any-ending', 'any name');
const KNOWN_FEATURES = /^CMAKE_[A-Z]+\d*_KNOWN_FEATURES$/;
/** Set by the modules for the platform and the compiler, which only a configured run reads in full. */
const FROM_PLATFORM = /^(?:TARGET_SUPPORTS_SHARED_LIBS|TARGET_ARCHIVES_MAY_BE_SHARED_LIBS|FIND_LIBRARY_USE_\w+)$/;

const COMPUTED: Readonly<Record<string, (call: Call) => Value>> = {
  CACHE_VARIABLES: cacheVariables,
  CMAKE_ROLE: (call) =>
    ({ project: 'PROJECT', script: 'SCRIPT', alone: call.unknown('word') })[call.configuration.mode],
  COMMANDS: (call) => call.unknown(),
  ENABLED_LANGUAGES: (call) =>
    call.configuration.mode === 'alone' ? call.unknown() : orElse(call.state('global/ENABLED_LANGUAGES'), ''),
  GENERATOR_IS_MULTI_CONFIG: isMultiConfig,
  IN_TRY_COMPILE: () => '0',
};
