import {
  type Build,
  type Directory,
  type NamedTarget,
  type PropertyOwner,
  type Target,
  asOwner,
  isReadWhenGenerating,
} from '../analysis/build.ts';
import type { Configuration } from '../analysis/configuration.ts';
import type { Binding } from '../analysis/events.ts';
import { fileNameOf } from '../text/paths.ts';
import { type Condition, atom, or } from '../values/condition.ts';
import { wordsOf } from '../values/lists.ts';
import { narrow } from '../values/narrow.ts';
import { optionsOf } from '../values/render.ts';
import {
  type Text,
  type Value,
  asText,
  concat,
  isUnknown,
  keyOf,
  knownPieces,
  maybeUnset,
  unknown,
} from '../values/value.ts';
import { ownerOf } from './commands/properties/owners.ts';
import { storedProperty } from './commands/properties/store.ts';
import type { RunningCall } from './commands/running-call.ts';
import { isGenerated } from './commands/targets/generated-files.ts';
import { mayExistUnseen, recordOf, targetId, targetOf } from './commands/targets/lookup.ts';
import { ArgumentList } from './machine/arguments/argument-list.ts';
import type { Machine } from './machine/machine.ts';
import { changeKey } from './state/state.ts';
import { causeKey, isMarkedUnknown } from './unseen/unknown-members.ts';

/** Reads the store at the end of a run, the way that one more command would. */
export class FinalBuild implements Build {
  private reader: RunningCall | undefined;
  /** One object for each target, so that callers can compare targets by identity. */
  private readonly byId = new Map<string, Target>();

  /** `atEnd` brings the store back to the end of the run if it has been used for another since. */
  constructor(private readonly atEnd: () => Machine) {}

  get configuration(): Configuration {
    return this.call.configuration;
  }

  get topDirectory(): Directory {
    return this.call.directory;
  }

  get unseenCode(): Value {
    return this.call.unseenCode;
  }

  directories(): readonly Directory[] {
    const { store, state } = this.call.m;
    const entered = [...state.directories.byKey.values()].flatMap((slot) => {
      const directory = store.read(slot);
      return directory?.binary === slot.key ? [directory] : [];
    });
    const pathTo = ({ parent, binary }: Directory): string => `${parent ? pathTo(parent) : ''}\0${binary}`;
    return entered.sort((a, b) => (pathTo(a) < pathTo(b) ? -1 : 1));
  }

  targets(): readonly NamedTarget[] {
    return this.directories().flatMap((directory) => {
      const listed = wordsOf(asText(this.storedProperty(asOwner(directory), 'BUILDSYSTEM_TARGETS')));
      return [...new Set(listed.flatMap(({ text }) => optionsOf(text).map(({ value }) => value)))]
        .flatMap((name) => (typeof name === 'string' ? this.targetsNamed(name, directory) : []))
        .filter(
          ({ target, alias }) => !alias && target.kind === 'built' && target.directory.binary === directory.binary,
        );
    });
  }

  targetsNamed(name: string, directory: Directory): readonly NamedTarget[] {
    const { call } = this;
    return optionsOf(narrow(recordOf(call, name, directory), call.m.facts)).flatMap(({ value, when }) => {
      if (typeof value !== 'string') return [];
      const { alias, ...found } = targetOf(call, value);
      const id = targetId(found);
      if (!this.byId.has(id)) this.byId.set(id, found);
      return [{ target: this.byId.get(id)!, when, alias }];
    });
  }

  mayHaveUnseenTarget(name: string): Condition {
    const { call } = this;
    return call.m.facts.simplify(mayExistUnseen(call, 'TARGET', name));
  }

  property(owner: PropertyOwner, name: string): Value {
    const { call } = this;
    call.cause = 'name' in owner ? `${name} of ${owner.name}` : name;
    return narrow(ownerOf(call, owner).get(name), call.m.facts);
  }

  storedProperty(owner: PropertyOwner, name: string): Value {
    const { call } = this;
    return narrow(storedProperty(call, owner, name), call.m.facts);
  }

  isInDoubt(owner: PropertyOwner, name: string): Condition {
    const { call } = this;
    const isOwn =
      owner.scope === 'TARGET' && (owner.kind === 'unseen' || isMarkedUnknown(call, `target/${owner.name}`, name));
    return call.m.facts.simplify(or(isOwn, isMarkedUnknown(call, owner.scope, name)));
  }

  causeOfDoubt(owner: PropertyOwner): number {
    const families = [owner.scope, ...(owner.scope === 'TARGET' ? [`target/${owner.name}`] : [])];
    return keyOf(concat(families.map((family) => asText(this.call.state(causeKey(family))))));
  }

  variable({ binary, parent }: Directory, name: string): { value: Value; binding: Binding | undefined } {
    const { store, state, variables, facts } = this.call.m;
    const variable = variables.get(name);
    if (!parent) return variables.resolve(variable, store.read(variable), facts);
    const own = store.read(state.finalVariables.get(binary));
    const inherited = store.read(state.inheritedVariables.get(binary));
    const record = store.read(state.finishedDirectories.get(binary));
    if (!own || !inherited || !record || !isReadWhenGenerating(name))
      return { value: maybeUnset(unknown(name)), binding: undefined };
    const mark = store.mark();
    store.write(variables.localShadows, record.shadows);
    const found = variables.resolve(variable, own.has(name) ? own.get(name) : inherited.get(name), facts);
    store.undo(mark);
    return found;
  }

  policy(holder: Target | Directory, number: number): Condition {
    const { m } = this.call;
    const { store, state } = m;
    if (!('scope' in holder) && !holder.parent) return m.isNew(number);
    const record =
      'scope' in holder
        ? store.read(state.targets.get(targetId(holder)))
        : store.read(state.finishedDirectories.get(holder.binary));
    if (!record) return atom(`generating under policy ${number}`, `policy ${number} is NEW`);
    const mark = store.mark();
    m.policies = record.policies;
    const isNew = m.isNew(number);
    store.undo(mark);
    return isNew;
  }

  fileStatus(path: string): 'exists' | 'generated' | 'missing' | 'unknown' {
    const { call } = this;
    const generated = isGenerated(call, path);
    if (generated === 'yes') return 'generated';
    const status = call.attempt(() => (call.files.lookUp(path) ? 'exists' : 'missing')) ?? 'unknown';
    return status === 'missing' && generated === 'perhaps' ? 'unknown' : status;
  }

  writtenFiles(): ReadonlyMap<string, Text> {
    const { call } = this;
    const paths = call.m.state.properties.namesAfter(changeKey('')).filter((path) => !path.includes('/CMakeFiles/'));
    return new Map(
      paths.flatMap((path): [string, Text][] => {
        const change = call.state(changeKey(path));
        if (isUnknown(change)) return [[path, change]];
        if (!knownPieces(change).includes('file')) return [];
        const original = call.state(`file/original/${path}`);
        const copied = typeof original === 'string' ? call.m.state.probes.ask('bytes', original) : undefined;
        const text = narrow(call.state(`file/text/${path}`), call.m.facts);
        return [[path, text === null && typeof copied === 'string' ? copied : asText(text)]];
      }),
    );
  }

  hasSoname(path: string): boolean | undefined {
    if (this.fileStatus(path) === 'missing') return false;
    // A library that is installed under a versioned name has one, which saves reading it.
    if (/\.so\.\d/.test(this.realPath(path))) return true;
    const bytes = this.call.m.state.probes.ask('bytes', path);
    if (typeof bytes !== 'string') return undefined;
    return bytes.startsWith('\x7fELF') && (bytes.includes(`\0${fileNameOf(path)}`) || undefined);
  }

  realPath(path: string): string {
    const { call } = this;
    return call.attempt(() => call.files.realPath(path)) ?? path;
  }

  private get call(): RunningCall {
    const m = this.atEnd();
    if (this.reader?.m !== m) {
      const [command] = m.state.parseGenerated('the end of the run', 'get_property()').commands;
      this.reader = m.language.newCall(m, m.stepHere(command, [], 'none'), command.name, ArgumentList.given([]));
      this.reader.maySplit = false;
    }
    return this.reader;
  }
}
