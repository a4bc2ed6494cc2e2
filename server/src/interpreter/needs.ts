/**
 * Finds the environment variables and searches whose absence on this machine stops CMake. The user's shell may have
 * them, so the run is repeated with a suspect unknown. The suspect is needed if that removes the error.
 */
import { type Analysis, callStack, writesOf } from '../analysis/analysis.ts';
import type { Problem, Read, Step, Write } from '../analysis/events.ts';
import type { Command } from '../syntax/tree.ts';
import { isNotFound } from '../values/truth.ts';
import { type Need, needKey } from './state/needed.ts';
import type { State } from './state/state.ts';

/** Each trial is a run without reuse. */
const MAX_TRIALS = 4;
/** The errors after these are mostly their consequences. */
const MAX_STOPS = 3;
/** The conditions just before a fatal message say why it is reached. */
const MAX_CONDITIONS = 3;

interface Suspicion {
  readonly needs: readonly Need[];
  stop: Command;
}

/** What it has found lasts from one analysis to the next, for as long as the command that would fail is there. */
export class Needs {
  private confirmed: Suspicion[] = [];
  private onTrial: Suspicion | undefined;
  private readonly tried = new WeakMap<Command, Set<string>>();

  constructor(private readonly state: State) {}

  /** To be called after an edit. An edit inside a command replaces it, but leaves its name and its start. */
  refresh(): void {
    this.confirmed = this.confirmed.filter((suspicion) => {
      const { stop } = suspicion;
      const file = this.state.host.listFile(stop.source.path);
      if (!file || 'unreadable' in file || file.commands.includes(stop)) return true;
      const edited = file.commands.find(({ name, start }) => name === stop.name && start === stop.start);
      if (edited) suspicion.stop = edited;
      return edited !== undefined;
    });
    this.publish();
  }

  /** Judges the last trial and starts the next, given the errors that a run certainly meets. True if it must be repeated. */
  revise(stops: readonly Problem[], analysis: Analysis): boolean {
    const { onTrial } = this;
    if (onTrial && !stops.some(({ step }) => step.command === onTrial.stop)) this.confirmed.push(onTrial);
    this.onTrial = this.nextSuspicion(stops, analysis);
    return this.publish();
  }

  /** Whether these errors are known from a complete run, so that no trial will change the values after them. */
  hasJudged(stops: readonly Problem[]): boolean {
    return !this.onTrial && stops.slice(0, MAX_STOPS).every(({ step }) => this.tried.has(step.command));
  }

  private nextSuspicion(stops: readonly Problem[], analysis: Analysis): Suspicion | undefined {
    for (const problem of stops.slice(0, MAX_STOPS)) {
      const stop = problem.step.command;
      const tried = this.tried.get(stop) ?? new Set();
      this.tried.set(stop, tried);
      if (tried.size >= MAX_TRIALS) continue;
      const needs = suspectsOf(problem, analysis).find((group) => !tried.has(group.map(needKey).join()));
      if (!needs) continue;
      tried.add(needs.map(needKey).join());
      return { needs, stop };
    }
    return undefined;
  }

  private publish(): boolean {
    const suspicions = this.onTrial ? [...this.confirmed, this.onTrial] : this.confirmed;
    const hasChanged = this.state.needed.replace(suspicions.flatMap(({ needs }) => needs));
    if (hasChanged) this.state.generation++;
    return hasChanged;
  }
}

/** Groups of things that may together be the cause of the error, the likeliest first. */
function suspectsOf(problem: Problem, analysis: Analysis): Need[][] {
  const { code, step, message } = problem;
  const packages = analysis.all('package').flatMap(({ name, found }) => (found === false ? [name] : []));
  if (code === 'unknown-command') {
    const stemOf = (name: string): string => name.toLowerCase().replace(/[\d_].*/, '');
    return packages.filter((name) => stemOf(name) === stemOf(step.command.name)).map((name) => [search(name)]);
  }
  const commands = [step.command, ...sitesOf(step)];
  if (code !== 'fatal-message') return sourcesOf(commands, analysis).map((need) => [need]);
  const events = analysis.events();
  const before = events.slice(0, events.indexOf(problem));
  const conditions = before.filter((event) => event.kind === 'decision' && !event.step.inactive).slice(-MAX_CONDITIONS);
  const missing = [
    ...analysis
      .all('read')
      .filter(isMissingFromEnvironment)
      .map(({ name }) => variable(name)),
    ...packages.map(search),
  ];
  const mentioned = (message.match(/\w+/g) ?? []).flatMap((word) => missing.find(({ name }) => name === word) ?? []);
  const deciding = conditions.map((decision) => (decision as { step: Step }).step.command).reverse();
  const single = [...mentioned, ...sourcesOf([...commands, ...deciding], analysis)].map((need) => [need]);
  const summarised = commands.some(({ name }) => name === 'feature_summary') ? requiredByProperty(analysis) : [];
  const required = packages.filter((name) => summarised.includes(name)).map(search);
  return required.length > 0 ? [required, ...single] : single;
}

/** The missing things that the values which these commands read were made from. */
function sourcesOf(commands: readonly Command[], analysis: Analysis): Need[] {
  const needs: Need[] = [];
  const pending = new Set(commands);
  for (const command of pending) {
    for (const read of analysis.at(command)) {
      if (read.kind !== 'read' || read.step.inactive) continue;
      if (isMissingFromEnvironment(read)) needs.push(variable(read.name));
      for (const write of writesOf(read.binding, read.step.facts)) {
        const missed = missedSearchOf(write, analysis);
        if (missed) needs.push(missed);
        else if (write.step && pending.size < MAX_TRACED_COMMANDS) pending.add(write.step.command);
      }
    }
  }
  return needs;
}

const MAX_TRACED_COMMANDS = 30;

function missedSearchOf({ step, name, value }: Write, analysis: Analysis): Need | undefined {
  if (!step) return undefined;
  const commands = [step.command, ...sitesOf(step)];
  const missed = analysis.all('package').find((one) => one.found === false && commands.includes(one.step.command));
  if (missed) return search(missed.name);
  return step.command.name.startsWith('find_') && typeof value === 'string' && isNotFound(value)
    ? search(name)
    : undefined;
}

/** The packages that feature_summary() insists on. */
function requiredByProperty(analysis: Analysis): unknown[] {
  return analysis
    .all('step')
    .filter(({ command, values }) => command.name === 'set_package_properties' && values.includes('REQUIRED'))
    .map(({ values }) => values[0]);
}

function sitesOf({ frame }: Step): Command[] {
  return callStack(frame).flatMap(({ site }) => site ?? []);
}

function isMissingFromEnvironment({ namespace, value, binding, step }: Read): boolean {
  return namespace === 'environment' && value === null && !binding && !step.inactive;
}

function variable(name: string): Need {
  return { kind: 'environment', name };
}

function search(name: string): Need {
  return { kind: 'search', name };
}
