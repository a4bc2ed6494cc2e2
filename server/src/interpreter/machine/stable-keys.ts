/**
 * Gives unknowns keys that two runs agree on, so that their results can be compared. A key is a hash of the command
 * that made the unknown and of that command's inputs. Its line, and the variable that gets the result, play no part.
 */
import { collapse, isWithin } from '../../text/paths.ts';
import { type KeySource, keySource } from '../../values/fresh-keys.ts';
import { hashText, mix } from '../../values/hash.ts';
import { splitWords } from '../../values/split.ts';
import { type Text, type Value, keyOf } from '../../values/value.ts';
import type { Machine, RunStep } from './machine.ts';

export class StableKeys implements KeySource {
  /** The same command may give another result each time that it runs, so repeats are numbered. */
  private readonly repeats = new Map<number, number>();
  private running: { readonly m: Machine; readonly step: RunStep; inputs: Value[]; result?: Text } | undefined;

  /** Undefined unless the run is one side of a comparison. */
  static get current(): StableKeys | undefined {
    const source = keySource();
    return source instanceof StableKeys ? source : undefined;
  }

  begin(m: Machine, step: RunStep): void {
    this.running = { m, step, inputs: [] };
  }

  /** Unknowns that are made after the run are told apart by their origins. */
  end(): void {
    this.running = undefined;
  }

  noteInput(value: Value): void {
    if (value !== null) this.running?.inputs.push(value);
  }

  /** For a function, whose outputs are in no table: this argument only names the variable for the result. */
  noteResult(name: Text): void {
    if (this.running) this.running.result = name;
  }

  next(origin: string, basis?: () => number): number {
    if (basis) return basis();
    // The kind of origin keeps a command's result apart from the unknowns that it makes only on some occasions.
    const hash = mix(this.hashOfCommand() ?? hashText(origin), hashText(origin.replace(/\(.+\)/s, '(…)')));
    const repeat = this.repeats.get(hash) ?? 0;
    this.repeats.set(hash, repeat + 1);
    return mix(hash, repeat);
  }

  private hashOfCommand(): number | undefined {
    if (!this.running) return undefined;
    const { m, step, inputs, result } = this.running;
    const { name } = step.command;
    const words = step.values.flatMap((value): Text[] => (typeof value === 'string' ? splitWords(value) : [value]));
    const outputs = m.language.builtIns.outputsOf(name, words);
    const operands = words.filter((word, index) => !outputs.includes(index) && word !== result);
    const contents = RUNS_FILES.test(name) ? operands.map((word) => contentOf(m, word)) : [];
    return [...operands, ...contents, ...inputs].reduce(
      (hash: number, value) => mix(hash, keyOf(value)),
      hashText(`${name} ${!step.inactive}`),
    );
  }
}

/** The results of these commands depend on the content of the files that they are given. */
const RUNS_FILES = /^(?:try_compile|try_run|execute_process)$/;

function contentOf({ state, configuration, directory }: Machine, word: Text): Value {
  if (typeof word !== 'string' || word.includes('\n')) return null;
  const path = collapse(word, directory.source);
  const written = state.properties.get(`file/text/${path}`);
  if (written !== null || !isWithin(path, configuration.sourceDirectory)) return written;
  const bytes = state.host.bytes(path);
  return typeof bytes === 'string' ? bytes : null;
}
