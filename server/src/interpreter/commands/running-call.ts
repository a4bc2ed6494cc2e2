import { type PropertyOwner, type Target, propertyKey } from '../../analysis/build.ts';
import type { CacheType, Configuration } from '../../analysis/configuration.ts';
import type { Binding, PackageSearch, ProblemCode, PropertyChange, Read, WriteCause } from '../../analysis/events.ts';
import type { ListFile } from '../../syntax/tree.ts';
import type { Condition } from '../../values/condition.ts';
import { keySource } from '../../values/fresh-keys.ts';
import type { Word } from '../../values/lists.ts';
import { countCases, narrow, narrowLightly, openCondition } from '../../values/narrow.ts';
import {
  type Shape,
  type Text,
  type Unknown,
  type Value,
  firstUnknown,
  isDefined,
  isKnown,
  isPresenceOf,
  originOf,
  unknown,
} from '../../values/value.ts';
import { invoke } from '../control/invoke.ts';
import { runScoped } from '../control/scopes.ts';
import { directoryVariable } from '../files/directories.ts';
import { sketchOf } from '../files/gaps.ts';
import { findModule, includeFile } from '../files/list-files.ts';
import { Overlay } from '../files/overlay.ts';
import { ArgumentList } from '../machine/arguments/argument-list.ts';
import { type Flow, fork, stop } from '../machine/branching.ts';
import { MAX_VALUE_LENGTH } from '../machine/budget.ts';
import { describeCall, describeProjectCall } from '../machine/call-names.ts';
import type { Call, Directory, UnseenKind } from '../machine/call.ts';
import type { Files } from '../machine/file-system.ts';
import { Interruption } from '../machine/interruption.ts';
import { type Machine, type RunStep, isLogged } from '../machine/machine.ts';
import { chargeAddition, chargeWords } from '../machine/memory.ts';
import { isProcedure } from '../state/command-table.ts';
import { UNSEEN_KEY, doubtArguments, doubtOutputs, ranUnseenCode } from '../unseen/unseen.ts';
import { keepCacheEntry, writeCacheEntry } from '../variables/cache-entries.ts';
import { cacheNames, variableNames } from '../variables/names.ts';
import { peek, peekVariable, read } from '../variables/reads.ts';
import { preserving, withEachName, writeMatch, writeVariable } from '../variables/writes.ts';

/** A value with more cases than this is taken for unknown, rather than run once for each. */
const MAX_CASES = 24;
/** A handler that has to count more optional arguments than this gives up, rather than run once for each combination. */
const MAX_OPTIONAL_ARGUMENTS = 4;

/** One attempt at a built-in command. The core's own commands also use the machine. */
export class RunningCall implements Call {
  readonly texts: readonly Text[];
  /** How the command ends, if not by going on. */
  flow: Flow = 'next';
  /** What made its input unknown. */
  cause: string | undefined = undefined;
  /** Whether the dispatcher would still run it once for each side of a condition. */
  maySplit = true;

  constructor(
    readonly m: Machine,
    public step: RunStep,
    readonly name: string,
    readonly args: ArgumentList,
  ) {
    this.texts = args.texts;
  }

  /** After an interruption, for what is done in its place. */
  restart(step: RunStep): void {
    this.step = step;
    this.flow = 'next';
    this.maySplit = false;
  }

  get count(): number {
    this.settle(this.texts.length);
    return this.texts.length;
  }

  has(index: number): boolean {
    const { args } = this;
    if (index < args.certain || args.isCertain) return index < this.texts.length;
    const words = args.words();
    if (words.filter((word) => word.when === true).length > index) return true;
    return (index < words.length || words.some((word) => word.spread)) && index < this.count;
  }

  text(index: number): Text {
    if (index >= this.args.certain) this.settle(index + 1);
    return this.texts[index] ?? this.fail(`${this.name}() needs more arguments.`);
  }

  word(index: number): string {
    const text = this.text(index);
    return typeof text === 'string' ? text : this.known(text);
  }

  words(from = 0, to = this.texts.length): string[] {
    if (to > this.args.certain) this.settle(to, from);
    return this.texts.slice(from, to).map((text) => this.known(text));
  }

  rest(from: number, to?: number): readonly Word[] {
    const words = this.args.words(from, to);
    chargeWords(this.m, words.length);
    return words;
  }

  list(from: number, to?: number): Text {
    return this.args.joined(from, to);
  }

  known(value: Text): string;
  known(value: Value): string | null;
  known(value: Value): string | null {
    if (isKnown(value)) return value;
    const narrowed = this.asKnownAsPossible(value);
    return isKnown(narrowed) ? narrowed : this.undecidable(firstUnknown(narrowed)?.origin);
  }

  /** Splits the call if that makes the value known in some case, and else leaves it abstract. */
  asKnownAsPossible(value: Text): Text;
  asKnownAsPossible(value: Value): Value;
  asKnownAsPossible(value: Value): Value {
    const narrowed = narrow(value, this.m.facts);
    const condition = this.maySplit && openCondition(narrowed);
    if (!condition) return narrowed;
    const { all, known } = countCases(narrowed);
    if (all <= MAX_CASES && known > 0) this.decide(condition);
    return narrowed;
  }

  attempt<Answer>(question: () => Answer): Answer | undefined {
    try {
      return question();
    } catch (thrown) {
      if (thrown instanceof Interruption && thrown.reason.kind === 'undecidable') return undefined;
      throw thrown;
    }
  }

  decide(condition: Condition): boolean {
    const open = this.m.facts.simplify(condition);
    if (typeof open === 'boolean') return open;
    throw new Interruption(this.maySplit ? { kind: 'split', condition: open } : { kind: 'undecidable' });
  }

  undecidable(origin?: string): never {
    this.cause = origin ?? this.cause;
    throw new Interruption({ kind: 'undecidable' });
  }

  unknown(shape?: Shape): Unknown {
    return unknown(this.cause ?? this.describe(0), shape);
  }

  /** The origin of an unknown result: the command with one argument, or in library code the project's call. */
  describe(argument: number): string {
    const text = this.texts[argument];
    // What a module searches for is a cache entry that the user can set, unless its name is private.
    const isPublicSearch = this.name.startsWith('find_') && typeof text === 'string' && !text.startsWith('_');
    return (!isPublicSearch && describeProjectCall(this.m.frame)) || describeCall(this.name, text);
  }

  branch(condition: Condition, then: () => void, otherwise?: () => void): void {
    const { m, step, flow } = this;
    const side = (action: (() => void) | undefined) => (): Flow => {
      this.step = m.resumed(step);
      this.flow = 'next';
      action?.();
      return this.flow;
    };
    const joined = fork(m, condition, side(then), side(otherwise));
    this.flow = flow === 'next' ? joined : flow;
    this.step = step;
  }

  get(variable: number | string): Value {
    return this.read(variable, 'value');
  }

  getForUpdate(variable: number | string): Value {
    return this.read(variable, 'update');
  }

  getPlaceholder(name: string): Value {
    return read(this.m, this.step, name, 'variable', undefined, 'value');
  }

  peek(name: string): Value {
    const value = peek(this.m, name);
    keySource()?.noteInput(value);
    return value;
  }

  bindingOf(name: string): Binding | undefined {
    const { variables, store, facts } = this.m;
    const variable = variables.get(name);
    return variables.resolve(variable, store.read(variable), facts).binding;
  }

  set(variable: number | string, value: Value): void {
    this.checkLength(value);
    const { m } = this;
    const name = this.nameOf(variable);
    const argument = this.placeOf(variable);
    const cause = typeof variable === 'number' ? 'command' : 'implicit';
    if (typeof name === 'string') return writeVariable(m, this.step, name, value, cause, argument);
    this.setComputed(name, value, cause, argument);
  }

  setInPassing(argument: number, value: string): void {
    const { m, step } = this;
    const name = this.nameOf(argument);
    const variable = typeof name === 'string' ? m.variables.get(name) : undefined;
    if (variable?.watchers)
      writeVariable(m, m.stepHere(step.command, step.values, 'none'), variable, value, 'implicit');
  }

  match(part: number): Value {
    return peekVariable(this.m, this.m.variables.ofMatches[part]);
  }

  setMatch(part: number, value: Value): void {
    writeMatch(this.m, this.step, this.m.variables.ofMatches[part], value);
  }

  environment(name: string): Value {
    return read(this.m, this.step, name, 'environment', undefined, 'value');
  }

  peekEnvironment(name: string): Value {
    return this.m.variables.inEnvironment(name, this.m.facts).value;
  }

  cached(variable: number | string): Value {
    const { variables, facts } = this.m;
    const name = this.asKnownAsPossible(this.nameOf(variable));
    if (typeof name === 'string') return variables.cached(variables.get(name), facts).value;
    return read(this.m, this.step, name, 'cache', undefined, 'value');
  }

  setCached(variable: number | string, value: Value, type: CacheType, help: Text): void {
    const entry = { value, type, help, argument: this.placeOf(variable), named: typeof variable === 'number' };
    withEachName(this.m, this.step, this.nameOf(variable), 'cache', (name, step) =>
      writeCacheEntry(this.m, step, name, entry),
    );
  }

  keepCached(variable: number | string): void {
    const name = this.nameOf(variable);
    if (typeof name === 'string') keepCacheEntry(this.m, this.step, name, this.placeOf(variable));
  }

  namesWithPrefix(prefix: string): string[] {
    return variableNames(this.m, this.m.variables.matching(prefix, ''));
  }

  namesThat(fit: (name: string) => boolean): string[] {
    return variableNames(this.m, this.m.variables.family(fit, fit));
  }

  cacheNames(): string[] {
    return cacheNames(this.m);
  }

  state(key: string): Value {
    return narrowLightly(this.m.state.properties.get(key), this.m.facts);
  }

  setState(key: string, value: Value): void {
    this.checkLength(value);
    chargeAddition(this.m, this.step, value);
    this.m.state.properties.set(key, value);
  }

  get files(): Files {
    return new Overlay(this);
  }

  get configuration(): Configuration {
    return this.m.configuration;
  }

  get directory(): Directory {
    return this.m.directory;
  }

  policy(number: number): boolean {
    return this.decide(this.m.isNew(number));
  }

  atLeast(version: string): boolean {
    return this.m.state.atLeast(version);
  }

  directoryVariable(directory: Directory, name: string): Value {
    return directoryVariable(this.m, directory, name);
  }

  findDirectory(path: string): Directory | undefined {
    return this.m.store.read(this.m.state.directories.get(path));
  }

  include(path: string, policyScope: 'own' | 'shared' = 'own'): void {
    if (this.flow === 'next') this.flow = includeFile(this, path, policyScope);
  }

  sketch(path: string, bytes: Text): ListFile {
    return sketchOf(this.m.state, path, bytes);
  }

  findModule(fileName: string): string | undefined {
    return findModule(this, fileName);
  }

  invoke(name: string, args: readonly Text[]): void {
    if (this.flow === 'next') this.flow = invoke(this.m, this.step, name.toLowerCase(), ArgumentList.given(args));
  }

  doubtOutputsOf(name: string): void {
    const { m, step } = this;
    const meaning = m.store.read(m.state.commands.get(name.toLowerCase()));
    if (isProcedure(meaning)) doubtOutputs(m, step, { body: meaning.block.body, isLocal: true }, [], `${name}()`);
  }

  scoped(action: () => void): void {
    const { flow } = this;
    this.flow = 'next';
    const after = runScoped(this.m, this.step, { variables: true, policies: true, propagated: [] }, () => {
      action();
      return this.flow;
    });
    this.flow = flow === 'next' ? after : flow;
  }

  preserving(names: readonly string[], action: () => void): void {
    preserving(this.m, names, action);
  }

  unseen(origin: string, prefixes: readonly string[], kind: UnseenKind = 'package'): void {
    ranUnseenCode(this.m, this.step, origin, prefixes, kind);
  }

  /** Any argument from this index on may name a variable that the command has written. */
  doubtArguments(from: number): void {
    doubtArguments(this.m, this.step, this.texts.slice(from), this.cause ?? `${this.name}()`);
  }

  get afterUnseenSetup(): boolean {
    return (this.m.store.read(this.m.variables.unseenForLibraries)?.length ?? 0) > 0;
  }

  get afterUnseenCode(): boolean {
    return isDefined(this.unseenCode) !== false;
  }

  get unseenCode(): Value {
    return this.state(UNSEEN_KEY);
  }

  declareTarget(name: string, type: string): void {
    this.m.emit(this.step, { kind: 'target', step: this.step, name, type });
  }

  keepTarget(id: string, target: Target): void {
    const { store, state, policies } = this.m;
    store.write(state.targets.get(id), { target, policies });
  }

  keptTarget(id: string): Target {
    return this.m.store.read(this.m.state.targets.get(id))!.target;
  }

  setProperty(owner: PropertyOwner, name: string, value: Value, change: PropertyChange): void {
    this.setState(propertyKey(owner, name), value);
    this.m.emit(this.step, { kind: 'property', step: this.step, owner, name, change, value });
  }

  recordPackage(outcome: Omit<PackageSearch, 'kind' | 'step'>): void {
    if (isLogged(this.step)) this.m.emit(this.step, { kind: 'package', step: this.m.resumed(this.step), ...outcome });
  }

  fail(message: string, argument?: number, code: ProblemCode = 'invalid-arguments'): never {
    throw new Interruption({ kind: 'problem', code, message, argument: this.placeOf(argument) });
  }

  limit(message: string): never {
    this.cause = 'too large to analyse';
    throw new Interruption({ kind: 'problem', code: 'analysis-limit', message });
  }

  report(code: ProblemCode, message: string, argument?: number): void {
    this.m.problem(this.m.resumed(this.step), code, message, this.placeOf(argument));
  }

  stop(code: ProblemCode, message: string): void {
    if (this.flow !== 'next') return;
    this.m.lastStop = this.m.problem(this.m.resumed(this.step), code, message);
    this.flow = stop(this.m);
  }

  spend(steps: number): void {
    this.m.budget.spend(steps);
  }

  placeOf(variable: number | string | undefined): number | undefined {
    return typeof variable === 'number' ? this.args.originOf(variable) : undefined;
  }

  private read(variable: number | string, purpose: Read['purpose']): Value {
    const naming = typeof variable === 'number' ? 'code' : 'setting';
    return read(this.m, this.step, this.nameOf(variable), 'variable', this.placeOf(variable), purpose, naming);
  }

  private checkLength(value: Value): void {
    if (typeof value === 'string' && value.length > MAX_VALUE_LENGTH) this.limit('The value is longer than 16 MB.');
  }

  private setComputed(name: Text, value: Value, cause: WriteCause, argument: number | undefined): void {
    const { m } = this;
    withEachName(m, this.step, name, 'local', (known, step) => writeVariable(m, step, known, value, cause, argument));
  }

  private nameOf(variable: number | string): Text {
    return typeof variable === 'number' ? (this.texts[variable] ?? this.text(variable)) : variable;
  }

  /** Asks for the arguments from `from` up to `to` to be certainly there, and one each. */
  private settle(to: number, from = 0): void {
    if (this.args.isCertain) return;
    const open = this.args.words(from, to).filter((word) => word.when !== true || word.spread);
    const hopeless = open.find(
      ({ text, when, spread }) => (spread && !openCondition(text)) || isPresenceOf(when, text),
    );
    if (hopeless) this.undecidable(firstUnknown(hopeless.text)?.origin);
    const conditions = new Set(open.map(({ when }) => (typeof when === 'boolean' ? when : when.key)));
    if (conditions.size > MAX_OPTIONAL_ARGUMENTS) this.undecidable(originOf(this.list(from, to)));
    for (const { text, when, spread } of open) {
      if (this.decide(when) && spread) this.known(text);
    }
    if (open.length > 0) this.undecidable();
  }
}
