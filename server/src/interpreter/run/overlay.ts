import { type Text, type Value, asText, choice, isDefined, isKnown, unknown } from '../../values/value.ts';
import type { Files } from '../files.ts';
import type { FileKind, Unreadable } from '../host.ts';
import { childOf, directoryOf, fileNameOf } from '../text/paths.ts';
import { changeKey } from '../state/state.ts';
import type { Invocation } from './invocation.ts';

/**
 * What the run has done to a path, kept in the store as text. A `directory` may also be on the disk, while nothing
 * that the disk has shows in a `new directory`. An unknown covers everything below the path.
 */
type Change = 'file' | 'directory' | 'new directory' | 'removed';

/** The host's files under what the run has written. */
export class Overlay implements Files {
  constructor(private readonly call: Invocation) {}

  kind(path: string): FileKind | undefined {
    const change = this.changeAt(path);
    if (change) return change === 'removed' ? undefined : change === 'file' ? 'file' : 'directory';
    const kind = this.call.m.state.probes.ask('kind', path);
    return kind === 'hidden' ? this.call.undecidable('a file outside the trusted folders') : kind;
  }

  read(path: string): Text | undefined {
    const change = this.changeAt(path);
    if (change && change !== 'file') return undefined;
    const text = change ? this.call.state(`file/text/${path}`) : null;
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
    if (change === 'file' || change === 'removed') return undefined;
    const { probes } = this.call.m.state;
    const found = change === 'new directory' ? [] : this.readable(directory, probes.ask('entries', directory));
    const touched = this.touchedIn(directory);
    if (touched.length === 0) return found ?? (change && []);
    const present = touched.filter((name) => this.kind(childOf(directory, name)));
    return [...(found ?? []).filter((name) => !touched.includes(name)), ...present].sort();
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
  }

  disturb(path: string, origin: string): void {
    this.forgetBelow(path);
    this.change(path, unknown(origin));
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

  private change(path: string, change: Text): void {
    this.call.setState(changeKey(path), change);
    this.call.m.state.touchedIn(directoryOf(path)).add(fileNameOf(path));
  }

  private touchedIn(directory: string): readonly string[] {
    const names = this.call.m.state.touchedIn(directory).list();
    return names.filter((name) => this.call.state(changeKey(childOf(directory, name))) !== null).sort();
  }

  private forgetBelow(directory: string): void {
    for (const name of this.touchedIn(directory)) {
      this.forgetBelow(childOf(directory, name));
      this.call.setState(changeKey(childOf(directory, name)), null);
    }
  }

  private readable<Content>(path: string, answer: Content | Unreadable | undefined): Content | undefined {
    if (typeof answer !== 'object' || answer === null || !('unreadable' in answer)) return answer;
    if (answer.unreadable === 'limit') this.call.limit(`The file "${path}" ${answer.reason}.`);
    return this.call.undecidable(`a file that ${answer.reason}`);
  }
}

function effectBelow(change: Value): Value {
  if (isKnown(change)) return change === null || change === 'directory' ? null : 'removed';
  return change.kind === 'choice'
    ? choice(change.condition, effectBelow(change.then), effectBelow(change.otherwise))
    : change;
}
