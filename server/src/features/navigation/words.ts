/** Follows a name that is written out in an argument through parameters and variables to where it is used. */
import { writesOf } from '../../analysis/analysis.ts';
import type { Frame, Read, Step, Write } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { hasCondition } from '../../queries/accesses.ts';
import { addTo } from '../../queries/building.ts';
import { type Location, keyOfLocation } from '../../queries/locations.ts';
import { ownFiles } from '../../queries/own-files.ts';
import { isCMakeCommand } from '../../reference/commands.ts';
import { argumentTextSpan, locate } from '../../syntax/locate.ts';
import { countLeading } from '../../syntax/source.ts';
import type { Command, Reference, Template } from '../../syntax/tree.ts';
import { compileRegex, newAllowance } from '../../text/regex.ts';
import { type Text, type Value, childrenOf, isKnown } from '../../values/value.ts';

/** A whole word in the text of an argument. */
export interface Spelling extends Location {
  readonly command: Command;
  readonly index: number;
}

/** A read whose value holds the word. */
export interface Arrival {
  readonly read: Read;
  /** The index of the written argument that contains the read, or -1. */
  readonly index: number;
  readonly spellings: readonly Spelling[];
}

export class WordFlow {
  readonly arrivals: Arrival[] = [];
  private readonly written = new Map<Command, Spelling[]>();
  private readonly arrivalsByStep = new Map<Step, Arrival[]>();
  private readonly callers = new Map<Frame, Step>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly word: string,
  ) {
    for (const command of commandsMentioning(snapshot, word)) this.written.set(command, spellingsIn(command, word));
    const carriers = new Map<Write, readonly Spelling[]>();
    for (const { frame, step } of snapshot.analysis.all('entry')) this.callers.set(frame, step);
    for (const event of snapshot.analysis.events()) {
      if (event.kind === 'write' && event.step && passesOn(event)) {
        const spellings = this.valueSpellings(event.step);
        if (spellings.length > 0 && mentions(event.value, word)) carriers.set(event, spellings);
      } else if (event.kind === 'read' && mayBeCarried(event, carriers) && mentions(event.value, word)) {
        const spellings = new Set(writesOf(event.binding).flatMap((write) => carriers.get(write) ?? []));
        if (spellings.size > 0) this.arrive({ read: event, index: argumentOf(event), spellings: [...spellings] });
      }
    }
  }

  /**
   * Where the word that reaches a step, or one of its arguments, was written out. For library code, that is the
   * project's call.
   */
  spellingsAt(step: Step, index?: number): Spelling[] {
    return this.collect(step, (other) => index === undefined || other === index);
  }

  /**
   * The first step that uses one of the renamed words as text rather than as a name, so that a rename would change its
   * result.
   */
  otherUse(renamed: readonly Location[], isName: (arrival: Arrival) => boolean): Step | undefined {
    const keys = new Set(renamed.map(keyOfLocation));
    const isRenamed = (spelling: Spelling): boolean => keys.has(keyOfLocation(spelling));
    return this.arrivals.find((arrival) => {
      const { command, values } = arrival.read.step;
      if (!this.snapshot.isOwn(command.source.path) || !arrival.spellings.some(isRenamed)) return false;
      if (command.name === 'message' || isName(arrival)) return false;
      if (arrival.index < 0) return !CARRYING.has(command.name);
      if (typeof arrival.read.place === 'object' && !standsAlone(command, arrival)) return true;
      if (hasCondition(command)) return isTestedAsText(this.word, values, arrival.index);
      return isCMakeCommand(command.name) && !CARRYING.has(command.name);
    })?.read.step;
  }

  /** The spellings that flow into the value that a step writes. The argument that names the variable is left out. */
  private valueSpellings(step: Step): Spelling[] {
    const { name } = step.command;
    const output = name === 'list' ? 1 : name === 'set' || name === 'foreach' ? 0 : undefined;
    // The old items of list(APPEND) are read through the argument that names the list.
    const kept = (this.arrivalsByStep.get(step) ?? []).filter(({ read }) => typeof read.place === 'number');
    return [
      ...new Set([...this.collect(step, (index) => index !== output), ...kept.flatMap(({ spellings }) => spellings)]),
    ];
  }

  private collect(step: Step, isWanted: (index: number) => boolean): Spelling[] {
    const { source, name } = step.command;
    const parsesCall = name === 'cmake_parse_arguments' && step.values[0] === 'PARSE_ARGV';
    if (parsesCall || !this.snapshot.isOwn(source.path)) return this.spellingsAtCall(step.frame);
    const here = [...(this.written.get(step.command) ?? []), ...(this.arrivalsByStep.get(step) ?? [])]
      .filter(({ index }) => isWanted(index))
      .flatMap((found) => ('spellings' in found ? found.spellings : found));
    return [...new Set(here)];
  }

  private spellingsAtCall(frame: Frame): Spelling[] {
    for (let current: Frame | undefined = frame; current; current = current.parent) {
      if (current.kind === 'directory' || current.kind === 'include') break;
      const caller = current.definition && this.callers.get(current);
      if (caller) return this.spellingsAt(caller);
    }
    return [];
  }

  private arrive(arrival: Arrival): void {
    const { step } = arrival.read;
    this.arrivals.push(arrival);
    addTo(this.arrivalsByStep, step, arrival);
  }
}

/** The commands of the project's files that have this text in them. */
export function commandsMentioning(snapshot: Snapshot, text: string): Command[] {
  const commands = new Set<Command>();
  for (const file of ownFiles(snapshot)) {
    const { text: whole } = file.source;
    for (let at = text ? whole.indexOf(text) : -1; at >= 0; at = whole.indexOf(text, at + text.length)) {
      const command = locate(file, at)?.command;
      if (command) commands.add(command);
    }
  }
  return [...commands];
}

/** The word as an argument, an item of one, or a term of a condition in quotes. */
export function spellingsIn(command: Command, word: string): Spelling[] {
  const { source } = command;
  return command.args.flatMap((argument, index) => {
    if (!argument.text.includes(word)) return [];
    const { start, end } = argumentTextSpan(command, argument);
    return [...source.text.slice(start, end).matchAll(/[^;\s()]+/g)]
      .filter(([found]) => found === word)
      .map((match) => ({ source, start: start + match.index, end: start + match.index + word.length, command, index }));
  });
}

/** The written argument that holds a read, or -1. */
export function argumentOf({ place, step }: Read): number {
  if (typeof place !== 'object') return place ?? -1;
  return countLeading(step.command.args, ({ offset }) => offset <= place.offset) - 1;
}

/** Whether the text is a whole item of the value on some path. */
export function mentions(value: Value, word: string): boolean {
  if (!isKnown(value)) return value.kind !== 'unknown' && childrenOf(value).some((child) => mentions(child, word));
  return value !== null && value.includes(word) && value.split(/[;\s()]/).includes(word);
}

/** The commands that pass a list item on unchanged. */
const CARRYING = new Set(['set', 'list', 'foreach', 'cmake_parse_arguments', 'block', 'return']);

function passesOn({ cause, step, namespace }: Write): boolean {
  return cause === 'parameter' || (namespace === 'variable' && CARRYING.has(step?.command.name ?? ''));
}

/** Whether a condition compares the word at `index` with the same word, or with a pattern that fits it. */
function isTestedAsText(word: string, values: readonly Text[], index: number): boolean {
  if (values[index + 1] !== 'MATCHES') return values.some((value, other) => other !== index && value === word);
  const pattern = values[index + 2];
  const regex = typeof pattern === 'string' ? compileRegex(pattern) : undefined;
  return typeof regex !== 'object' || regex.find(word, 0, newAllowance()) !== undefined;
}

/** A quick test that rules out most reads, so that their values, which may be long, need not be searched. */
function mayBeCarried({ binding }: Read, carriers: ReadonlyMap<Write, unknown>): boolean {
  return binding?.kind === 'write' ? carriers.has(binding) : binding !== undefined && carriers.size > 0;
}

/** Whether the reference is a whole item of its argument, rather than a part of a longer text or of a name. */
function standsAlone(command: Command, { read, index }: Arrival): boolean {
  const parts: Template = command.args[index].template;
  if (typeof parts === 'string') return false;
  const at = parts.findIndex((part) => typeof part !== 'string' && part.offset === (read.place as Reference).offset);
  const [before = ';', after = ';'] = [parts[at - 1], parts[at + 1]];
  return at >= 0 && typeof before === 'string' && before.endsWith(';') && typeof after === 'string' && after[0] === ';';
}
