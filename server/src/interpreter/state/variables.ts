import { type Configuration, environmentKey, startingVariable } from '../../analysis/configuration.ts';
import type { Binding } from '../../analysis/events.ts';
import type { Condition } from '../../values/condition.ts';
import type { Facts, Pin } from '../../values/facts.ts';
import { forkOn, join } from '../../values/join.ts';
import { narrow, narrowLightly } from '../../values/narrow.ts';
import { type Value, asText, isDefined, maybeUnset, namedUnknown, orElse } from '../../values/value.ts';
import { bindingTable, merged } from './bindings.ts';
import { GrowingSet } from './growing-set.ts';
import type { Needed } from './needed.ts';
import { SHADOWS, type Shadow, isShadowed, shadowedValue } from './shadows.ts';
import { NEVER_MERGED, Slot, Slots, type Table, VACANT } from './slots.ts';
import type { Store } from './store.ts';

export interface Found {
  readonly value: Value;
  readonly binding: Binding | undefined;
}

type Narrow = (value: Value, facts: Facts) => Value;

/** A variable_watch() callback. */
export interface Watcher {
  readonly command: string;
  readonly when: Condition;
}

interface Family {
  readonly fits: (name: string) => boolean;
  readonly members: GrowingSet<VariableSlot>;
}

/** CMAKE_MATCH_0 to CMAKE_MATCH_9. */
export const MATCH_GROUPS = 10;
/** The place of CMAKE_MATCH_COUNT in `ofMatches`. */
export const MATCH_COUNT = MATCH_GROUPS;

/** One name: the normal variable, with the cache entry behind it. */
export class VariableSlot extends Slot<Binding> {
  /** The cache entry's slot, which is made on first use, since most variables never need one. */
  madeCache: CacheSlot | undefined = undefined;
  /** Whether the variable or the cache entry was written in any run. */
  listed = false;
  watchers: Slot<readonly Watcher[]> | undefined = undefined;
  /** The last shadows that were found not to cover it. A project may have dozens. */
  escapedLocal: readonly Shadow[] | undefined = undefined;
  escapedGlobal: readonly Shadow[] | undefined = undefined;

  constructor(name: string) {
    super(BINDINGS, name, true);
  }

  get cache(): CacheSlot {
    return (this.madeCache ??= new CacheSlot(BINDINGS, this.key));
  }

  /** The cache slot that a lookup must read too. Undefined if the variable is vacant and has never had a cache entry. */
  get cacheToRead(): CacheSlot | undefined {
    return this.top === VACANT ? this.madeCache : this.cache;
  }
}

/**
 * A name that has never had a cache entry is looked up without this slot. So work that has found a variable vacant
 * also depends on its cache slot, if that was made after the work began.
 */
export class CacheSlot extends Slot<Binding> {
  static made = 0;
  readonly serial = CacheSlot.made++;
}

/** Variables, cache entries and the environment, as references find them. */
export class Variables {
  /** The shadows that end with their scope. */
  readonly localShadows = new Slot<readonly Shadow[]>(SHADOWS, 'local', true);
  /** The shadows that last for the rest of the run, and cover the cache too. */
  readonly globalShadows = new Slot<readonly Shadow[]>(SHADOWS, 'global');
  /** The shadow of all unseen code so far, which the project's own code reads under. */
  readonly unseenForProject = new Slot<readonly Shadow[]>(SHADOWS, 'unseen for the project');
  /** The shadow of unseen files and commands, which an SDK's or a package's code reads under. */
  readonly unseenForLibraries = new Slot<readonly Shadow[]>(SHADOWS, 'unseen for libraries');
  /** By name: whether a file that has been entered has a command that writes it, whether or not that has run. */
  readonly writtenInCode = new Slots(NEVER_MERGED as Table<true>);
  readonly environment: Slots<Binding>;
  /** The environment variables that some run has written. */
  readonly writtenEnvironment: GrowingSet<Slot<Binding>>;
  /** The environment variables that a write to a computed name may have changed. */
  readonly environmentShadows = new Slot<readonly Shadow[]>(SHADOWS, 'environment');
  readonly listed: VariableSlot[] = [];
  private readonly byName = new Map<string, VariableSlot>();
  private readonly families = new Map<unknown, Family>();
  /** Each search for a pattern writes some of these. */
  readonly ofMatches = [...Array(MATCH_GROUPS).keys(), 'COUNT'].map((part) => this.get(`CMAKE_MATCH_${part}`));

  constructor(
    private readonly store: Store,
    private readonly configuration: Configuration,
    private readonly needed: Needed,
  ) {
    this.environment = new Slots(bindingTable((name) => this.inherited(name)));
    this.writtenEnvironment = new GrowingSet(store, (slot) => !store.read(slot));
  }

  get(name: string): VariableSlot {
    let variable = this.byName.get(name);
    if (!variable) this.byName.set(name, (variable = new VariableSlot(name)));
    return variable;
  }

  /** To be called before either of a variable's slots is written. */
  list(variable: VariableSlot): VariableSlot {
    if (variable.listed) return variable;
    for (const { fits, members } of this.families.values()) if (fits(variable.key)) members.add(variable);
    variable.listed = true;
    this.listed.push(variable);
    return variable;
  }

  /** What `${name}` finds, given the normal variable's binding. */
  resolve(variable: VariableSlot, binding: Binding | undefined, facts: Facts, narrowed: Narrow = narrow): Found {
    const text = facts.pins.length > 0 ? this.pinnedText(variable, binding, facts.pins) : undefined;
    if (text === undefined) return this.find(variable, binding, facts, narrowed);
    return { value: text, binding: this.find(variable, binding, facts, narrowLightly).binding };
  }

  pin(variable: VariableSlot, text: string): Pin {
    return { variable, normal: this.store.read(variable), cached: this.store.read(variable.cache), text };
  }

  private pinnedText(variable: VariableSlot, binding: Binding | undefined, pins: readonly Pin[]): string | undefined {
    for (const pin of pins) {
      if (pin.variable === variable && pin.normal === binding && pin.cached === this.store.read(variable.cache))
        return pin.text;
    }
    return undefined;
  }

  private find(variable: VariableSlot, binding: Binding | undefined, facts: Facts, narrowed: Narrow): Found {
    const normal = binding ? narrowed(binding.value, facts) : null;
    const isSet = facts.simplify(isDefined(normal));
    if (isSet === true) return { value: normal, binding };
    const entry = this.cached(variable, facts);
    let value = isSet === false ? entry.value : withFallback(normal, isSet, entry.value);
    if (binding?.kind !== 'write' && isDefined(value) !== true) {
      value = orElse(value, narrow(shadowedValue(this.store.read(this.localShadows), variable.key), facts));
    }
    if (!entry.binding || (binding && entry.value === null)) return { value, binding };
    return { value, binding: isSet === false ? entry.binding : merged(value, isSet, binding, entry.binding) };
  }

  /** Whether a name without a normal variable also has no cache entry and is under no shadow. */
  isUntouched(variable: VariableSlot): boolean {
    const { store } = this;
    const cache = variable.cacheToRead;
    if (cache && store.read(cache)) return false;
    const local = store.read(this.localShadows);
    const global = store.read(this.globalShadows);
    if (local === variable.escapedLocal && global === variable.escapedGlobal) return true;
    if (isShadowed(local, variable.key) || isShadowed(global, variable.key)) return false;
    variable.escapedLocal = local;
    variable.escapedGlobal = global;
    return true;
  }

  cached(variable: VariableSlot, facts: Facts): Found {
    const binding = this.store.read(variable.cache);
    const value = binding ? narrow(binding.value, facts) : null;
    if (binding?.kind === 'write') return { value, binding };
    const shadowed = shadowedValue(this.store.read(this.globalShadows), variable.key);
    return { value: orElse(value, narrow(shadowed, facts)), binding };
  }

  environmentSlot(name: string): Slot<Binding> {
    return this.environment.get(environmentKey(this.configuration.platform, name));
  }

  inEnvironment(name: string, facts: Facts): Found {
    const binding = this.store.read(this.environmentSlot(name));
    const value = binding ? binding.value : this.inherited(name);
    const changed = binding?.kind === 'write' ? null : shadowedValue(this.store.read(this.environmentShadows), name);
    return { value: narrow(orElse(changed, value), facts), binding };
  }

  /** Every variable that may be set or cached and has this prefix and suffix, and some that are not set. */
  matching(prefix: string, suffix: string): readonly VariableSlot[] {
    return this.family(`${prefix}\0${suffix}`, (name) => name.startsWith(prefix) && name.endsWith(suffix));
  }

  /** The variables whose names pass a test, among them some that are not set. `key` identifies the test. */
  family(key: unknown, fits: (name: string) => boolean): readonly VariableSlot[] {
    let family = this.families.get(key);
    if (!family) {
      const { store } = this;
      const members = new GrowingSet<VariableSlot>(store, (member) => !store.read(member) && !store.read(member.cache));
      family = { fits, members };
      for (const variable of this.listed) if (fits(variable.key)) members.add(variable);
      this.families.set(key, family);
    }
    return family.members.list();
  }

  /** Whether the run takes an environment variable for unknown because CMake would stop without it. */
  isNeededInEnvironment(name: string): boolean {
    const { environment, platform } = this.configuration;
    return this.needed.has({ kind: 'environment', name }) && !environment.has(environmentKey(platform, name));
  }

  private inherited(name: string): Value {
    const { configuration } = this;
    const given = this.isNeededInEnvironment(name) ? undefined : startingVariable(configuration, name);
    if (given !== undefined) return given;
    if (configuration.mode === 'project' && CMAKE_DEFAULTS.test(name)) return null;
    return maybeUnset(namedUnknown(`env:${environmentKey(configuration.platform, name)}`, `$ENV{${name}}`));
  }
}

/** A variable that extends its cache entry under a condition, as flags often do, shares most of the entry's text. */
function withFallback(normal: Value, isSet: Condition, entry: Value): Value {
  if (entry === null || typeof isSet === 'boolean') return orElse(normal, entry);
  const sides = forkOn(isSet);
  return join(sides, asText(narrowLightly(normal, sides.then)), entry);
}

/** Environment variables that stand in for command-line options. Like options, only the configuration sets them. */
const CMAKE_DEFAULTS =
  /^CMAKE_(?:BUILD_TYPE|CONFIGURATION_TYPES|GENERATOR\w*|TOOLCHAIN_FILE|INSTALL_PREFIX|EXPORT_COMPILE_COMMANDS|COLOR_DIAGNOSTICS|CROSSCOMPILING_EMULATOR|POLICY_VERSION_MINIMUM)$/;

const BINDINGS = bindingTable();
