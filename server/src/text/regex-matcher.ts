import type { Alternatives, Atom, Pattern, Piece } from './regex-syntax.ts';

export interface Match {
  readonly start: number;
  /** The whole match, then each group's text; undefined for a group that took no part. */
  readonly groups: readonly (string | undefined)[];
}

/** The work that a command may still do, in steps of a few nanoseconds. Negative once a search was cut short. */
export interface Allowance {
  steps: number;
}

/** A backtracking matcher that counts its steps and keeps its own stack. */
export class Matcher {
  private readonly program: Instruction[] = [];
  private readonly slots: number;
  /** The instruction that every match begins with, past the marks. */
  private readonly opening: Instruction;

  constructor(pattern: Pattern) {
    this.slots = 2 * (pattern.groups + 1);
    this.emitGroup(0, pattern.alternatives);
    this.emit('accept');
    this.opening = this.program.find(({ operation }) => operation !== 'mark') as Instruction;
  }

  /** The first match at or after `from` that does not end at `refusedEnd`. */
  find(subject: string, from: number, refusedEnd: number, allowance: Allowance): Match | undefined {
    const { operation, members } = this.opening;
    const marks = new Array<number>(this.slots).fill(-1);
    const last = operation === 'start' ? 0 : subject.length;
    for (let start = from; start <= last && allowance.steps >= 0; start++) {
      if (operation === 'one' && !members[subject.charCodeAt(start)]) continue;
      if (this.matchesAt(subject, start, refusedEnd, marks, allowance)) {
        const groups: (string | undefined)[] = [];
        for (let slot = 0; slot < marks.length; slot += 2) {
          groups.push(marks[slot] < 0 ? undefined : subject.slice(marks[slot], marks[slot + 1]));
        }
        return { start, groups };
      }
      // An opening `.*` has tried every later start within its run already.
      if (operation === 'many') while (members[subject.charCodeAt(start)]) start++;
    }
    return undefined;
  }

  private matchesAt(
    subject: string,
    start: number,
    refusedEnd: number,
    marks: number[],
    allowance: Allowance,
  ): boolean {
    const { program } = this;
    /** Triples: where to resume, at which position, and the lowest position to retry at; or a mark to restore. */
    const stack: number[] = [];
    let [next, at, steps] = [0, start, allowance.steps];
    while (--steps >= 0) {
      const { operation, members, target } = program[next++];
      let holds = true;
      if (operation === 'one') holds = at < subject.length && members[subject.charCodeAt(at++)] === 1;
      else if (operation === 'many') {
        const lowest = at;
        while (at < subject.length && members[subject.charCodeAt(at)] === 1) at++;
        steps -= (at - lowest) >> 2;
        if (at > lowest) stack.push(next, at - 1, lowest);
      } else if (operation === 'mark') {
        stack.push(RESTORE, target, marks[target]);
        marks[target] = at;
      } else if (operation === 'fork') {
        if (stack.push(target, at, at) > MAX_STACK) steps = -1;
      } else if (operation === 'jump') next = target;
      else if (operation === 'start') holds = at === 0;
      else if (operation === 'end') holds = at === subject.length;
      else if (at !== refusedEnd) break;
      else holds = false;
      if (holds) continue;

      let top = stack.length - 3;
      for (; top >= 0 && stack[top] === RESTORE; top -= 3) marks[stack[top + 1]] = stack[top + 2];
      if (top < 0) {
        allowance.steps = steps;
        return false;
      }
      next = stack[top];
      at = stack[top + 1]--;
      const kept = at > stack[top + 2] ? top + 3 : top;
      while (stack.length > kept) stack.pop();
    }
    allowance.steps = steps;
    return steps >= 0;
  }

  private emitGroup(number: number, alternatives: Alternatives): void {
    this.emit('mark').target = 2 * number;
    const exits: Instruction[] = [];
    alternatives.forEach((pieces, index) => {
      const fork = index < alternatives.length - 1 ? this.emit('fork') : undefined;
      for (const piece of pieces) this.emitPiece(piece);
      if (!fork) return;
      exits.push(this.emit('jump'));
      fork.target = this.program.length;
    });
    for (const exit of exits) exit.target = this.program.length;
    this.emit('mark').target = 2 * number + 1;
  }

  private emitPiece({ atom, repeat }: Piece): void {
    if (repeat === '') return this.emitAtom(atom);
    if (repeat !== '?' && atom.kind !== 'group') {
      if (repeat === '+') this.emitAtom(atom);
      this.emit('many', membersOf(atom));
      return;
    }
    const skips = repeat === '+' ? [] : [this.emit('fork')];
    const body = this.program.length;
    this.emitAtom(atom);
    if (repeat !== '?') {
      skips.push(this.emit('fork'));
      this.emit('jump').target = body;
    }
    for (const skip of skips) skip.target = this.program.length;
  }

  private emitAtom(atom: Atom): void {
    if (atom.kind === 'group') this.emitGroup(atom.number, atom.alternatives);
    else if (atom.kind === 'start' || atom.kind === 'end') this.emit(atom.kind);
    else this.emit('one', membersOf(atom));
  }

  private emit(operation: Instruction['operation'], members: Uint8Array = NO_MEMBERS): Instruction {
    return (this.program[this.program.length] = { operation, members, target: 0 });
  }
}

interface Instruction {
  /** `fork` goes on with the next instruction, and with `target` if that fails. `mark` notes the position. */
  readonly operation: 'one' | 'many' | 'start' | 'end' | 'fork' | 'jump' | 'mark' | 'accept';
  readonly members: Uint8Array;
  target: number;
}

const RESTORE = -1;
/** CMake recurses where we push, and has overflowed its own stack long before this. */
const MAX_STACK = 6_000_000;
const NO_MEMBERS = new Uint8Array(0);
const singletons: Uint8Array[] = [];

function membersOf(atom: Atom): Uint8Array {
  if (atom.kind === 'set') return atom.members;
  if (atom.kind !== 'byte') return NO_MEMBERS;
  return (singletons[atom.code] ??= new Uint8Array(256).fill(1, atom.code, atom.code + 1));
}
