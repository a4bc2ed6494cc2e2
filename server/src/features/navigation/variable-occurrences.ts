import type { Read, Step } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { type Access, type Mention, argumentIndexOf } from '../../queries/accesses.ts';
import { addTo } from '../../queries/building.ts';
import {
  type Location,
  distinctLocations,
  isInFile,
  keyOfLocation,
  nameLocation,
  stepLocation,
  writeLocation,
} from '../../queries/locations.ts';
import { templateSpellings } from '../../queries/templates.ts';
import { isCMakeCommand } from '../../reference/commands.ts';
import { isCMakeVariable } from '../../reference/variables.ts';
import { referenceNameSpan, referencesIn } from '../../syntax/locate.ts';
import type { Command } from '../../syntax/tree.ts';
import { describeSource } from '../values/origins.ts';
import { Accesses, OUTSIDE, type Scope } from './bindings.ts';
import { HiddenUses } from './hidden-uses.ts';
import { type Obstacle, type Occurrence, type Occurrences, mirrorsOf } from './occurrences.ts';
import { type Arrival, WordFlow, argumentOf, commandsMentioning, spellingsIn } from './words.ts';

/** The reads and writes that are one variable with a mention, and the places that spell its name. */
export class VariableOccurrences implements Occurrences {
  readonly occurrences: readonly Occurrence[];
  private readonly name: string;
  private readonly accesses: Accesses;
  private readonly connected: readonly Access[];
  private readonly scopes: ReadonlySet<Scope>;
  private readonly spellings = new Map<Access, readonly Location[]>();
  private readonly byCommand = new Map<Command | undefined, Access[]>();
  private wordFlow: WordFlow | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly mention: Mention,
  ) {
    this.name = mention.name;
    this.accesses = new Accesses(snapshot, this.name, mention.namespace === 'environment' ? 'environment' : 'variable');
    this.connected = this.accesses.connectedTo([...mention.reads, ...mention.writes], (access) =>
      [...this.spellingsOf(access), this.locationOf(access)].flatMap((at) => (at ? keyOfLocation(at) : [])),
    );
    this.scopes = new Set(this.connected.flatMap((access) => this.accesses.scopesOf(access)));
    for (const access of this.connected) addTo(this.byCommand, access.step?.command, access);
    const spelled = this.connected.flatMap((access) =>
      this.spellingsOf(access).map((location): Occurrence => ({ ...location, role: access.kind })),
    );
    const computed = this.connected.flatMap((access): Occurrence[] => {
      const location = this.spellingsOf(access).length === 0 && this.locationOf(access);
      return location ? [{ ...location, role: access.kind, isComputed: true }] : [];
    });
    const writesFirst = spelled.toSorted((a, b) => Number(a.role === 'read') - Number(b.role === 'read'));
    const occurrences = distinctLocations([...writesFirst, ...this.silentMentions(), ...computed]);
    this.occurrences = [...occurrences, ...mirrorsOf(snapshot, occurrences)];
  }

  get obstacle(): Obstacle | undefined {
    const { snapshot, name } = this;
    if (this.mention.namespace === 'environment') return { reason: 'other programs may use the environment variable' };
    if (isReservedVariable(name)) return { reason: "it is one of CMake's own variables" };
    if (this.connected.length === 0) return { reason: 'its name is computed' };
    for (const access of this.connected) {
      const obstacle = this.obstacleAt(access);
      if (obstacle) return obstacle;
    }
    if (this.connected.every((access) => access.kind === 'read')) return { reason: 'no command sets it by that name' };
    const presets =
      this.scopes.has(OUTSIDE) &&
      PRESET_FILES.find((file) => hasKey(snapshot.host.bytes(`${snapshot.root}/${file}`), name));
    if (presets) return { reason: `${presets} sets it` };
    const step = this.wordFlow?.otherUse(this.occurrences, (arrival) => this.isName(arrival));
    if (step) return { reason: 'its name is also used as text', location: stepLocation(snapshot, step) };
    const hidden = new HiddenUses(snapshot, this.scopes);
    return (
      this.unseenUse() ??
      hidden.byName(name, 'it') ??
      hidden.ofAnyName(this.connected.filter((access) => !isGuess(access)))
    );
  }

  /** Finds a variable called `name` that would collide with this one after a rename. */
  collisionWith(name: string): Obstacle | undefined {
    const others = new Accesses(this.snapshot, name, 'variable');
    const met = others.all.find((access) => others.scopesOf(access).some((scope) => this.scopes.has(scope)));
    if (!met && !this.snapshot.configuration.cache.has(name))
      return new HiddenUses(this.snapshot, this.scopes).byName(name, name);
    return { reason: `${name} is already in use`, location: met && this.locationOf(met) };
  }

  private get flow(): WordFlow {
    return (this.wordFlow ??= new WordFlow(this.snapshot, this.name));
  }

  private spellingsOf(access: Access): readonly Location[] {
    if (!this.spellings.has(access)) this.spellings.set(access, this.findSpellings(access));
    return this.spellings.get(access)!;
  }

  private findSpellings(access: Access): readonly Location[] {
    const { snapshot, name } = this;
    const { step } = access;
    if (access.kind === 'write' && access.cause === 'parameter') {
      const location = writeLocation(snapshot, access);
      return location && spells(location, name) ? [location] : [];
    }
    if (!step || isGuess(access)) return [];
    const { command } = step;
    if (!isInFile(snapshot, command)) return snapshot.isOwn(command.source.path) ? [] : this.flow.spellingsAt(step);
    const index = argumentIndexOf(access);
    const reference = access.kind === 'read' && typeof access.place === 'object' ? access.place : undefined;
    const direct = reference
      ? { source: command.source, ...referenceNameSpan(command, reference) }
      : nameLocation(command, command.args[index ?? -1]);
    if ((reference || index !== undefined) && spells(direct, name)) return [direct];
    if (access.kind === 'read' && access.place === undefined) {
      const found = [...templateSpellings(snapshot, step, name), ...referencesTo(command, name)];
      if (found.length > 0) return found;
    }
    if (access.kind === 'write' && command.name === 'cmake_parse_arguments') return [];
    const written = reference ? argumentOf(access as Read) : index;
    // A name that is passed to a function is followed. One that is kept in a variable counts as computed.
    return this.flow
      .spellingsAt(step, written)
      .filter((spelling) => spelling.command === command || !isCMakeCommand(spelling.command.name));
  }

  /** Where the access is, whether or not the name is written out there. */
  private locationOf(access: Access): Location | undefined {
    if (isGuess(access)) return undefined;
    if (access.kind === 'write') return writeLocation(this.snapshot, access);
    const { step, place } = access;
    if (!isInFile(this.snapshot, step.command) || place === undefined) return stepLocation(this.snapshot, step);
    if (typeof place === 'number') return nameLocation(step.command, step.command.args[place]);
    return { source: step.command.source, ...referenceNameSpan(step.command, place) };
  }

  private obstacleAt(access: Access): Obstacle | undefined {
    const spellings = this.spellingsOf(access);
    const foreign = spellings.find(({ source }) => !this.snapshot.isOwn(source.path));
    if (foreign) return { reason: 'code outside the project uses it', location: foreign };
    const macro = spellings.find(({ source, start }) =>
      /#\s*cmakedefine(?:01)?\s+$/.test(lineBefore(source.text, start)),
    );
    if (macro) return { reason: 'it also names a preprocessor macro', location: macro };
    if (isGuess(access)) return this.guessObstacle(access.step);
    if (spellings.length > 0) return undefined;
    if (!access.step && access.kind === 'write') {
      return access.cause === 'cache-file' ? undefined : { reason: `it is set ${describeSource(access.cause)}` };
    }
    const isGenerated = access.step && !isInFile(this.snapshot, access.step.command);
    return {
      reason: isGenerated ? 'generated code uses it' : describeUnspelled(access),
      location: this.locationOf(access),
    };
  }

  /** Of a call that was not followed, it is not known whether an argument means the variable or is just text. */
  private guessObstacle(step: Step | undefined): Obstacle | undefined {
    if (!step?.values.includes(this.name)) return undefined;
    const reason = `it is passed to ${step.command.name}(), which could not be followed`;
    return { reason, location: stepLocation(this.snapshot, step) };
  }

  /** Whether a value that holds the variable's name is used only to refer to the variable, as in `${${name}}`. */
  private isName({ read, index }: Arrival): boolean {
    const { command } = read.step;
    if (index < 0 || typeof read.place !== 'object') return false;
    if (MENTIONS.has(command.name) && read.step.values[index] === this.name) return true;
    const { offset, length } = read.place;
    const isWholeName = referencesIn(command.args[index].template).some(
      ({ name }) => name.length === 1 && typeof name[0] === 'object' && name[0].offset === offset,
    );
    const isWholeArgument = command.args[index].text.replace(/^CACHE\{(.*)\}$/, '$1').length === length;
    const namesIt = (access: Access): boolean => argumentIndexOf(access) === index;
    return isWholeName || (isWholeArgument && (this.byCommand.get(command) ?? []).some(namesIt));
  }

  /** Arguments that name the variable although the command neither reads nor writes it. */
  private silentMentions(): Occurrence[] {
    const { snapshot, name, scopes } = this;
    if (this.mention.namespace === 'environment') return [];
    const isGlobal = scopes.has(OUTSIDE);
    const sharesScope = (step: Step): boolean =>
      scopes.has(step.frame.scope) || scopes.has(step.frame.scope.parent?.scope ?? step.frame);
    return commandsMentioning(snapshot, name).flatMap((command) => {
      const position = MENTIONS.get(command.name);
      const steps = position ? snapshot.analysis.at(command).filter((event) => event.kind === 'step') : [];
      if (!position || !(isGlobal || steps.some(sharesScope))) return [];
      const words = command.args.map(({ text }) => text);
      return spellingsIn(command, name)
        .filter(({ index }) => position(words, index))
        .map((spelling): Occurrence => ({ ...spelling, role: 'read' }));
    });
  }

  /** Finds a mention of the name in a command that was never evaluated, not even as inactive code. */
  private unseenUse(): Obstacle | undefined {
    const { snapshot, name } = this;
    for (const command of commandsMentioning(snapshot, name)) {
      if (/^(?:end|else$)/.test(command.name) || snapshot.analysis.at(command).length > 0) continue;
      const found = referencesTo(command, name).at(0) ?? spellingsIn(command, name).at(0);
      if (found) return { reason: 'it is named in code that could not be analysed', location: found };
    }
    return undefined;
  }
}

/** Whether CMake or its tools may read the variable by name or by prefix, documented or not. */
export function isReservedVariable(name: string): boolean {
  return /^_?(?:CMAKE|CPACK|CTEST)_/.test(name) || isCMakeVariable(name);
}

const PRESET_FILES = ['CMakePresets.json', 'CMakeUserPresets.json'];

const MENTIONS = new Map<string, (words: readonly string[], index: number) => boolean>([
  ['mark_as_advanced', () => true],
  ['variable_watch', (_, index) => index === 0],
  ['set_property', (words, index) => words[0] === 'CACHE' && index < words.indexOf('PROPERTY')],
  ['get_property', (words, index) => (words[1] === 'CACHE' && index === 2) || (words[1] === 'VARIABLE' && index === 3)],
  ['get_directory_property', (words, index) => words[index - 1] === 'DEFINITION'],
]);

function hasKey(json: unknown, key: string): boolean {
  return (
    typeof json === 'string' &&
    json
      .split(`"${key}"`)
      .slice(1)
      .some((rest) => /^\s*:/.test(rest))
  );
}

function referencesTo(command: Command, name: string): Location[] {
  return command.args
    .flatMap(({ template }) => referencesIn(template))
    .filter((reference) => reference.name === name && reference.namespace !== 'environment')
    .map((reference) => ({ source: command.source, ...referenceNameSpan(command, reference) }));
}

function spells({ source, start, end }: Location, name: string): boolean {
  return end - start === name.length && source.text.startsWith(name, start);
}

/** Whether the access only records that unseen code may have set the name. */
function isGuess(access: Access): boolean {
  return access.kind === 'write' && access.cause === 'possible' && access.argument === undefined;
}

function describeUnspelled(access: Access): string {
  const command = access.step?.command.name;
  if (command === 'cmake_parse_arguments') return 'cmake_parse_arguments() makes its name from a prefix and a keyword';
  const isNamed = access.kind === 'read' ? access.place !== undefined : access.argument !== undefined;
  return isNamed ? 'its name is computed' : `${command}() ${access.kind === 'read' ? 'reads' : 'sets'} it by that name`;
}

function lineBefore(text: string, offset: number): string {
  return text.slice(text.lastIndexOf('\n', offset) + 1, offset);
}
