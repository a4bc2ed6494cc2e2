/**
 * What modules and packages may do with the project's variables. The run follows only the branches of such code that
 * this configuration takes, and a rename must hold for the others too, so the code is judged by its text.
 */
import type { Step } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { addTo, memoized } from '../../queries/building.ts';
import { eventsNamed } from '../../queries/by-name.ts';
import { clausesOf, isDefinition, openerOf } from '../../queries/structure.ts';
import type { Block, Command, Statement } from '../../syntax/tree.ts';
import { collapse, directoryOf } from '../../text/paths.ts';
import { nameUsesIn, patternOf } from './name-uses.ts';

/** A list file's statements, or a function or macro. */
export type Code = readonly Statement[] | Block;

/** The code outside the project that one of the project's steps runs, whether or not the run followed it. */
export function foreignCodeAt(snapshot: Snapshot, step: Step): Code[] {
  const entered = (enteredFiles(snapshot).get(step) ?? []).flatMap((path) => snapshot.file(path) ?? []);
  const code = entered.length > 0 ? entered.map(({ body }) => body) : calledBy(snapshot, step.command, step.values[0]);
  return code.filter((one) => !isOwn(snapshot, one));
}

/** The files outside the project that the run has entered. Some are reached through names that are computed. */
export function foreignFiles(snapshot: Snapshot): Code[] {
  const paths = [...snapshot.analysis.files().keys()].filter((path) => !snapshot.isOwn(path));
  return paths.flatMap((path) => snapshot.file(path) ?? []).map(({ body }) => body);
}

/** What some code, with all that it calls and includes, may do with the variables of its caller. */
export class Reach {
  /** A command for each variable of the caller that is named. */
  private readonly named = new Map<string, Command>();
  private readonly patterns: (readonly [RegExp, Command])[] = [];
  private readonly outlines: Outline[] = [];

  constructor(snapshot: Snapshot, root: Code) {
    const locals = new Set<string>();
    const reads: (readonly [string, Command])[] = [];
    // Each piece of code is mapped to the number of function scopes between it and the caller.
    const depths = new Map([[root, depthOf(root)]]);
    for (const [code, depth] of depths) {
      const outline = outlineOf(code);
      this.outlines.push(outline);
      this.patterns.push(...outline.patterns);
      for (const [name, command] of outline.reads) reads.push([name, command]);
      for (const name of outline.bound) locals.add(name);
      for (const [name, command] of outline.writes) {
        if (depth <= reachOf(command)) this.named.set(name, command);
        else locals.add(name);
      }
      for (const command of outline.commands) {
        for (const callee of calledBy(snapshot, command, command.args.at(0)?.text)) {
          if (!depths.has(callee) && !isOwn(snapshot, callee)) depths.set(callee, depth + depthOf(callee));
        }
      }
    }
    for (const [name, command] of reads) if (!locals.has(name) && !this.named.has(name)) this.named.set(name, command);
  }

  /** A command that spells the name, or the word that it begins with, as in `Boost_${component}_FOUND`. */
  useOf(name: string): Command | undefined {
    return this.named.get(name) ?? this.patterns.find(([pattern]) => pattern.test(name))?.[1];
  }

  /** Whether the code computes names, and has each of these words in its text to make one from. */
  canCompose(words: readonly string[]): boolean {
    const { outlines } = this;
    return (
      outlines.some(({ computesNames }) => computesNames) &&
      words.every((word) => outlines.some((outline) => outline.words.has(word)))
    );
  }
}

export const reachesOf = memoized((snapshot: Snapshot) => memoized((code: Code) => new Reach(snapshot, code)));

/** The parts of a name or a text between underscores and other signs. */
export function wordsIn(text: string): string[] {
  return text.match(/[a-z\d]+/gi) ?? [];
}

/** One body of code, without the functions and macros that it defines. */
interface Outline {
  readonly reads: ReadonlyMap<string, Command>;
  readonly writes: readonly (readonly [string, Command])[];
  /** Parameters and loop variables. */
  readonly bound: readonly string[];
  /** The computed names that begin with a word of their own. */
  readonly patterns: readonly (readonly [RegExp, Command])[];
  readonly computesNames: boolean;
  readonly words: ReadonlySet<string>;
  readonly commands: readonly Command[];
}

const outlineOf = memoized((code: Code): Outline => {
  const commands = commandsOf('kind' in code ? code.body : code);
  const uses = commands.flatMap((command) => nameUsesIn(command).map((use) => ({ ...use, command })));
  const plain = (wanted: 'read' | 'write'): [string, Command][] =>
    uses.flatMap(({ name, kind, command }) => (typeof name === 'string' && kind === wanted ? [[name, command]] : []));
  const parameters = 'kind' in code ? code.command.args.slice(1) : [];
  const loopVariables = commands.flatMap(({ name, args }) => (name === 'foreach' ? args.slice(0, 1) : []));
  return {
    reads: new Map(plain('read')),
    writes: plain('write'),
    bound: [...parameters, ...loopVariables].map(({ text }) => text),
    patterns: uses.flatMap(({ name, command }) => {
      const pattern = typeof name[0] === 'string' && /^_*[a-z]/i.test(name[0]) && patternOf(name);
      return pattern ? [[pattern, command] as const] : [];
    }),
    computesNames: uses.some(({ name }) => typeof name !== 'string'),
    words: new Set(commands.flatMap(({ args }) => args.flatMap(({ text }) => wordsIn(text)))),
    commands,
  };
});

function commandsOf(body: readonly Statement[]): Command[] {
  const commands: Command[] = [];
  const bodies = [body];
  for (const statements of bodies) {
    for (const statement of statements) {
      if (statement.kind === 'command') commands.push(statement);
      for (const clause of statement.kind === 'command' || isDefinition(statement) ? [] : clausesOf(statement)) {
        commands.push(clause.command);
        bodies.push(clause.body);
      }
    }
  }
  return commands;
}

/** How many function scopes a write can get out of. */
function reachOf({ name, args }: Command): number {
  const has = (keyword: string): boolean => args.some(({ text }) => text === keyword);
  if (name === 'option' || (name.startsWith('find_') && !has('NO_CACHE')) || has('CACHE')) return Infinity;
  return Number(has('PARENT_SCOPE') || has('PROPAGATE'));
}

function depthOf(code: Code): number {
  return Number('kind' in code && code.kind === 'function');
}

/** The definitions of a command, or the module that it loads, given its first argument. */
function calledBy(snapshot: Snapshot, { name, source }: Command, first: unknown): Code[] {
  const isSearch = name === 'find_package' || name === 'find_dependency';
  if (name !== 'include' && !isSearch) return eventsNamed(snapshot, 'definition', name).map(({ block }) => block);
  if (typeof first !== 'string') return [];
  const modules = `${snapshot.configuration.installation?.root}/Modules`;
  const beside = /^\$\{CMAKE_CURRENT_LIST_DIR\}\/([^$]+)$/.exec(first)?.[1];
  const path = beside
    ? collapse(beside, directoryOf(source.path))
    : `${modules}/${isSearch ? 'Find' : ''}${first}.cmake`;
  const file = snapshot.host.kind(path) === 'file' ? snapshot.file(path) : undefined;
  return file ? [file.body] : [];
}

function isOwn(snapshot: Snapshot, code: Code): boolean {
  const first = 'kind' in code ? code : code.at(0);
  return !first || snapshot.isOwn(openerOf(first).source.path);
}

const enteredFiles = memoized(({ analysis }: Snapshot) => {
  const paths = new Map<Step, string[]>();
  for (const { step, frame } of analysis.all('entry')) {
    if (frame.kind === 'include' || frame.kind === 'directory') addTo(paths, step, frame.name);
  }
  return paths;
});
