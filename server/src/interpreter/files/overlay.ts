import type { FileKind, Unreadable } from '../../analysis/host.ts';
import { childOf, directoryOf, fileNameOf, parentOfTidy } from '../../text/paths.ts';
import type { Condition } from '../../values/condition.ts';
import { keySource } from '../../values/fresh-keys.ts';
import {
  type Text,
  type Value,
  asText,
  choice,
  concat,
  firstUnknown,
  isDefined,
  isKnown,
  unknown,
} from '../../values/value.ts';
import type { RunningCall } from '../commands/running-call.ts';
import type { Files } from '../machine/file-system.ts';
import { changeKey } from '../state/state.ts';
import { markUnknown, isMarkedUnknown } from '../unseen/unknown-members.ts';

/**
 * What the run has done to a path, kept in the store as text. A `directory` may also be on the disk, while nothing
 * that the disk has shows in a `new directory`. An unknown covers everything below the path.
 */
type Change = 'file' | 'directory' | 'new directory' | 'removed';

/** Families of paths for `markUnknown`. A directory that is filled, or whose permissions change, stands for all below it. */
const FILLED = 'filled-directories';
const PERMISSIONS = 'permissions';
const ADDED_FILES = 'the files that a program or an archive adds';

/** The host's files under what the run has written. */
export class Overlay implements Files {
  constructor(private readonly call: RunningCall) {}

  kind(path: string): FileKind | undefined {
    const change = this.changeAt(path);
    if (change) return change === 'removed' ? undefined : change === 'file' ? 'file' : 'directory';
    const kind = this.call.m.state.probes.ask('kind', path);
    return kind === 'hidden' ? this.call.undecidable('a file outside the trusted folders') : kind;
  }

  lookUp(path: string): FileKind | undefined {
    const kind = this.kind(path);
    if (kind === undefined && (this.call.decide(this.isFilled(path)) || this.disturbedBelow(path).length > 0))
      this.call.undecidable(ADDED_FILES);
    return kind;
  }

  mayHaveBeenAdded(path: string): boolean {
    return this.isFilled(path) !== false;
  }

  /** The permissions of what the run has written or copied are not kept. */
  isExecutable(path: string): boolean {
    const kind = this.lookUp(path);
    if (kind === undefined) return false;
    if (this.changeAt(path) === 'file' || isMarkedUnknown(this.call, PERMISSIONS, childOf(path, '')) !== false)
      this.call.undecidable('the permissions of a file');
    return kind === 'executable' || kind === 'directory';
  }

  read(path: string): Text | undefined {
    const change = this.changeAt(path);
    if (change && change !== 'file') return undefined;
    const text = change ? this.call.state(`file/text/${path}`) : null;
    keySource()?.noteInput(text);
    if (this.call.decide(isDefined(text))) return asText(text);
    const original = change ? this.call.known(asText(this.call.state(`file/original/${path}`))) : path;
    return this.readable(original, this.call.m.state.probes.ask('bytes', original));
  }

  /** Whether the file is the host's, which parses it once and knows unsaved text. */
  isUntouched(path: string): boolean {
    return this.changeAt(path) === undefined;
  }

  entries(directory: string): readonly string[] | undefined {
    const change = this.changeAt(directory);
    if (change === 'file') return undefined;
    if (this.call.decide(this.isFilled(childOf(directory, '')))) this.call.undecidable(ADDED_FILES);
    const { probes } = this.call.m.state;
    const hidesDisk = change === 'new directory' || change === 'removed';
    const found = hidesDisk ? [] : this.readable(directory, probes.ask('entries', directory));
    const below = this.call.m.state.touchedIn(directory).list();
    if (below.length === 0) return change === 'removed' ? undefined : (found ?? (change && []));
    const touched = below.filter((name) => !name.includes('/') && this.isTouched(childOf(directory, name)));
    const present = touched.filter((name) => this.kind(childOf(directory, name)));
    const names = [...(found ?? []).filter((name) => !touched.includes(name)), ...present].sort();
    // Whatever makes a file may make the directories above it.
    for (const child of new Set(below.map((path) => path.split('/', 1)[0]))) {
      if (!names.includes(child)) this.lookUp(childOf(directory, child));
    }
    return change === 'removed' || !(found || change || touched.length > 0) ? undefined : names;
  }

  inStoredOrder(directory: string, names: readonly string[]): string[] {
    const stored = this.readable(directory, this.call.m.state.probes.ask('unsortedEntries', directory)) ?? [];
    const ordered = stored.filter((name) => names.includes(name) && this.isUntouched(childOf(directory, name)));
    return ordered.length === names.length ? ordered : this.call.undecidable('the order of the file system');
  }

  realPath(path: string): string | undefined {
    const change = this.changeAt(path);
    if (change === 'removed') return undefined;
    const real = this.call.m.state.probes.ask('realPath', path);
    if (real !== undefined || !change || directoryOf(path) === path) return real;
    return childOf(this.realPath(directoryOf(path)) ?? directoryOf(path), fileNameOf(path));
  }

  linkTarget(path: string): string | undefined {
    const change = this.changeAt(path);
    return change && change !== 'directory' ? undefined : this.call.m.state.probes.ask('linkTarget', path);
  }

  write(path: string, content: Text): void {
    this.makeDirectory(directoryOf(path));
    this.change(path, 'file');
    this.call.setState(`file/text/${path}`, content);
  }

  /** A copy of one of the host's files has no text of its own, only the path of its original. */
  copy(from: string, to: string): void {
    const isHosts = this.isUntouched(from);
    const text = isHosts ? null : this.call.state(`file/text/${from}`);
    const original = isHosts ? from : this.call.state(`file/original/${from}`);
    this.write(to, '');
    this.call.setState(`file/text/${to}`, text);
    this.call.setState(`file/original/${to}`, original);
  }

  makeDirectory(path: string): void {
    const own = this.call.state(changeKey(path));
    if (own === 'directory' || own === 'new directory' || path === '' || directoryOf(path) === path) return;
    if (own === null && this.call.m.state.probes.ask('kind', path) === 'directory' && this.above(path) === null) return;
    this.makeDirectory(directoryOf(path));
    const made = (old: Value): Text => {
      if (isKnown(old)) return old === 'removed' ? 'new directory' : (old ?? 'directory');
      return old.kind === 'choice' ? choice(old.condition, made(old.then), made(old.otherwise)) : old;
    };
    this.change(path, made(own ?? this.above(path)));
  }

  remove(path: string): void {
    this.forgetBelow(path);
    this.change(path, 'removed');
    this.call.setState(clearedKey(path), '1');
  }

  disturb(path: string, origin: string): void {
    this.forgetBelow(path);
    this.change(path, unknown(origin));
  }

  disturbWritten(path: string, origin: string): void {
    for (const place of [path, ...this.touchedBelow(path)]) {
      if (mayBeFile(this.call.state(changeKey(place)))) this.disturb(place, origin);
    }
  }

  mayAddFiles(directory: string): void {
    markUnknown(this.call, FILLED, concat([childOf(directory, ''), this.call.unknown()]));
    for (const path of [...upFrom(directory), ...this.touchedBelow(directory)]) this.forgetCleared(path);
  }

  doubtPermissions(path: string | undefined): void {
    markUnknown(this.call, PERMISSIONS, path && concat([childOf(path, ''), this.call.unknown()]));
  }

  /** Whether something may have put a file here since the run last removed what was there. */
  private isFilled(path: string): Condition {
    const filled = isMarkedUnknown(this.call, FILLED, path);
    return filled !== false && !upFrom(path).some((place) => this.call.state(clearedKey(place)) === '1') && filled;
  }

  private forgetCleared(path: string): void {
    if (this.call.state(clearedKey(path)) !== null) this.call.setState(clearedKey(path), null);
  }

  private changeAt(path: string): Change | undefined {
    const own = this.call.state(changeKey(path));
    const change = this.call.known(own) ?? this.call.known(this.above(path));
    return (change ?? undefined) as Change | undefined;
  }

  /** `removed` where a directory above hides the disk, or the unknown that one is under. */
  private above(path: string): Value {
    for (let cut = path.lastIndexOf('/'); cut > 0; cut = path.lastIndexOf('/', cut - 1)) {
      const effect = effectBelow(this.call.state(changeKey(path.slice(0, cut))));
      if (effect !== null) return effect;
    }
    return null;
  }

  /** Every directory above learns of it, since those between may be the host's and have no change of their own. */
  private change(path: string, change: Text): void {
    this.call.setState(changeKey(path), change);
    for (const directory of upFrom(path).slice(1)) {
      this.call.m.state.touchedIn(directory).add(path.slice(childOf(directory, '').length));
    }
  }

  private isTouched(path: string): boolean {
    return this.call.state(changeKey(path)) !== null;
  }

  private touchedBelow(directory: string): string[] {
    const below = this.call.m.state.touchedIn(directory).list();
    return below.map((path) => childOf(directory, path)).filter((path) => this.isTouched(path));
  }

  private disturbedBelow(directory: string): string[] {
    return this.touchedBelow(directory).filter((path) => firstUnknown(this.call.state(changeKey(path))));
  }

  private forgetBelow(directory: string): void {
    for (const path of this.touchedBelow(directory)) {
      this.call.setState(changeKey(path), null);
      this.forgetCleared(path);
    }
  }

  private readable<Content>(path: string, answer: Content | Unreadable | undefined): Content | undefined {
    if (typeof answer !== 'object' || answer === null || !('unreadable' in answer)) return answer;
    if (answer.unreadable === 'limit') this.call.limit(`The file "${path}" ${answer.reason}.`);
    return this.call.undecidable(`a file that ${answer.reason}`);
  }
}

/** Set while nothing can have been added at or below a path that the run has removed. */
function clearedKey(path: string): string {
  return `file/cleared/${path}`;
}

/** The path and the directories above it. */
function upFrom(path: string): string[] {
  const paths = [path];
  for (let above = parentOfTidy(path); above !== '' && above !== paths.at(-1); above = parentOfTidy(above))
    paths.push(above);
  return paths;
}

function mayBeFile(change: Value): boolean {
  if (isKnown(change)) return change === 'file';
  return change.kind === 'choice' && (mayBeFile(change.then) || mayBeFile(change.otherwise));
}

function effectBelow(change: Value): Value {
  if (isKnown(change)) return change === null || change === 'directory' ? null : 'removed';
  return change.kind === 'choice'
    ? choice(change.condition, effectBelow(change.then), effectBelow(change.otherwise))
    : change;
}
