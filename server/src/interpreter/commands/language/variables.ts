import type { CacheType } from '../../../analysis/configuration.ts';
import { wrappedName } from '../../../syntax/namespaces.ts';
import { collapse, isAbsolute } from '../../../text/paths.ts';
import { type Condition, and, atom, not } from '../../../values/condition.ts';
import { anyOf, joinWords, splitAndJoin } from '../../../values/lists.ts';
import { byCases, narrow, testByCases } from '../../../values/narrow.ts';
import { splitWords } from '../../../values/split.ts';
import { isOff, isOn } from '../../../values/truth.ts';
import {
  type Text,
  type Value,
  asText,
  choice,
  concat,
  isDefined,
  isFilled,
  keyOf,
  knownEnd,
  knownStart,
  orElse,
} from '../../../values/value.ts';
import type { CommandTable } from '../../machine/call.ts';
import { Keywords } from '../../machine/arguments/keywords.ts';
import { keepCacheEntry, writeCacheEntry } from '../../variables/cache-entries.ts';
import { logRead, peekNormal } from '../../variables/reads.ts';
import { watch } from '../../variables/watchers.ts';
import { parentScope, withEachName, writeEnvironment, writeInParent, writeVariable } from '../../variables/writes.ts';
import type { RunningCall } from '../running-call.ts';

export function variableCommands(): CommandTable<RunningCall> {
  return {
    set: { arity: [1], outputs: [0], run: set },
    unset: { arity: [1, 2], outputs: [0], run: unset },
    option: { arity: [2, 3], outputs: [0], run: option },
    variable_watch: { arity: [1], run: variableWatch },
  };
}

export interface Declaration {
  readonly name: string;
  /** The written argument that names it. */
  readonly argument?: number;
  readonly value: Text;
  readonly type: CacheType;
  readonly help: Text;
  readonly force?: boolean;
}

/**
 * As set(CACHE): makes the entry, unless one with a type exists. INTERNAL replaces that too, but only FORCE replaces
 * the value of a -D without a type.
 */
export function declareCacheEntry(call: RunningCall, declaration: Declaration): void {
  const { name, argument, type, help, force } = declaration;
  const write = (value: Text): void => {
    writeCacheEntry(call.m, call.step, name, { value, type, help, argument, named: argument !== undefined });
    if (call.m.isNew(126) !== true) removeNormal(call, name, not(call.m.isNew(126)));
  };
  const isPath = type === 'PATH' || type === 'FILEPATH';
  const make = (): void => write(declaration.value);
  if (force && !isPath) return make();
  const existing = call.cached(name);
  const keep = (): void => keepEntry(call, name, argument, call.m.isNew(126));
  const given = force ? declaration.value : asText(existing);
  const adopt = (): void => write(isPath ? fullPaths(call, given) : given);
  const isUntyped = and(isDefined(existing), not(hasType(call, name)));
  call.branch(isUntyped, adopt, () => call.branch(!force && type !== 'INTERNAL' && isDefined(existing), keep, make));
}

function set(call: RunningCall): void {
  const { texts } = call;
  const name = call.args.isCertain || typeof texts[0] !== 'string' ? (texts[0] ?? call.text(0)) : call.text(0);
  const inEnvironment = environmentName(name);
  if (inEnvironment !== undefined) return setEnvironment(call, inEnvironment);
  const entry = cacheName(call, name);
  if (entry !== undefined) return setCacheByKeywords(call, entry);

  const { length } = texts;
  if (length > 1 && isKeyword(call, length - 1, 'PARENT_SCOPE')) return setInParent(call, valueOf(call, 1, length - 1));
  const force = length > 4 && isKeyword(call, length - 1, 'FORCE');
  const cache = length - 3 - Number(force);
  if (length > 1 && (texts[length - 1] === 'CACHE' || texts[length - 2] === 'CACHE') && call.count === length) {
    call.fail('set(CACHE) needs a type and a help text after CACHE.', texts.lastIndexOf('CACHE'));
  }
  if (cache > 0 && isKeyword(call, cache, 'CACHE')) {
    const [value, type, help] = [call.list(1, cache), typeOf(call.known(texts[cache + 1])), texts[cache + 2]];
    const argument = call.placeOf(0);
    return withCacheName(call, (known) => declareCacheEntry(call, { name: known, argument, value, type, help, force }));
  }
  if (force && call.count === length) call.fail('FORCE is only for set(CACHE).', length - 1);
  call.set(0, valueOf(call, 1, length));
}

function unset(call: RunningCall): void {
  const [name, scope] = [
    call.texts[0] ?? call.text(0),
    call.texts.length > 1 && call.has(1) ? call.word(1) : undefined,
  ];
  const [inEnvironment, entry] = [environmentName(name), cacheName(call, name)];
  const argument = call.placeOf(0);
  const remove = (known: string): void =>
    writeCacheEntry(call.m, call.step, known, { value: null, type: 'STRING', help: '', argument, named: true });
  if (inEnvironment !== undefined) changeEnvironment(call, inEnvironment, () => null);
  else if (entry !== undefined) remove(entry);
  else if (scope === undefined) call.set(0, null);
  else if (scope === 'CACHE') withCacheName(call, remove);
  else if (scope === 'PARENT_SCOPE') setInParent(call, null);
  else call.fail(`unset() takes CACHE or PARENT_SCOPE after the name, not "${scope}".`, 1);
}

function option(call: RunningCall): void {
  const { m } = call;
  const initial = call.texts.length > 2 ? call.args.at(2) : null;
  const help = asText(call.args.at(1));
  const argument = call.placeOf(0);
  withCacheName(call, (name) => {
    const normal = peekNormal(m, name);
    const existing = call.cached(name);
    const yields = (): void => logNormal(call, name, argument);
    const keep = (): void => {
      call.setState(`cache/${name}/HELPSTRING`, help);
      keepEntry(call, name, argument, m.isNew(77));
    };
    const write = (): void => {
      const value = orElse(existing, choice(isOnText(asText(initial)), 'ON', 'OFF'));
      writeCacheEntry(m, call.step, name, { value, type: 'BOOL', help, argument, named: true });
      removeNormal(call, name, true);
    };
    call.branch(and(m.isNew(77), isDefined(normal)), yields, () =>
      call.branch(and(isDefined(existing), hasType(call, name)), keep, write),
    );
  });
}

function variableWatch(call: RunningCall): void {
  const name = call.word(0);
  if (name === 'CMAKE_CURRENT_LIST_FILE') call.fail('CMAKE_CURRENT_LIST_FILE cannot be watched.', 0);
  if (call.has(1)) watch(call.m, call.step, name, call.word(1));
}

/** The arguments as a value, which is not set where there are none. */
function valueOf(call: RunningCall, from: number, to: number): Value {
  if (call.args.isCertain) return to > from ? call.list(from, to) : null;
  const written = call.placeOf(from);
  const isOneReference = written !== undefined && written !== call.placeOf(from - 1) && written !== call.placeOf(to);
  if (
    isOneReference &&
    to > from &&
    written === call.placeOf(to - 1) &&
    call.step.command.args[written].delimiter === 'unquoted'
  ) {
    const text = narrow(call.step.values[written], call.m.facts);
    if (typeof text !== 'string' && text.kind === 'choice') return splitAndJoin(text);
  }
  const words = call.rest(from, to);
  return joinWords(words, anyOf(words));
}

function isKeyword(call: RunningCall, index: number, keyword: string): boolean {
  if (call.texts[index] !== keyword) return false;
  return call.args.isCertain || call.decide(call.rest(index, index + 1)[0].when);
}

/** The NAME of `ENV{NAME}`, which may be computed. */
function environmentName(text: Text): Text | undefined {
  const [start, end] = [knownStart(text), knownEnd(text)];
  if (!start.startsWith('ENV{') || !end.endsWith('}')) return undefined;
  if (typeof text === 'string') return wrappedName(text)?.name;
  const middle = text.kind === 'concat' ? text.parts.slice(1, -1) : [];
  return concat([start.slice('ENV{'.length), ...middle, end.slice(0, -1)]);
}

/** The NAME of `CACHE{NAME}`. */
function cacheName(call: RunningCall, text: Text): string | undefined {
  const wrapped = typeof text === 'string' ? wrappedName(text) : undefined;
  return wrapped?.namespace === 'cache' && call.atLeast('4.2') ? wrapped.name : undefined;
}

function setInParent(call: RunningCall, value: Value): void {
  const { m, step } = call;
  const argument = call.placeOf(0);
  const name = call.texts[0];
  if (parentScope(m)) {
    withEachName(m, step, name, 'parent', (known, resumed) =>
      writeInParent(m, resumed, m.variables.get(known), value, argument),
    );
  } else if (m.configuration.mode !== 'alone') {
    call.report('no-parent-scope', 'There is no parent scope here, so this sets nothing.', call.texts.length - 1);
  }
}

/** An empty value does not make a variable that is not there, and on Windows it removes one that is. */
function setEnvironment(call: RunningCall, name: Text): void {
  const { m } = call;
  const text = asText(call.args.at(1));
  changeEnvironment(call, name, (known) => {
    const before = m.variables.inEnvironment(known, m.facts).value;
    const cleared = choice(call.configuration.platform !== 'Windows' && isDefined(before), '', null);
    return choice(isFilled(text), text, cleared);
  });
}

function changeEnvironment(call: RunningCall, name: Text, valueFor: (name: string) => Value): void {
  withEachName(call.m, call.step, name, 'environment', (known, step) =>
    writeEnvironment(call.m, step, known, valueFor(known), call.placeOf(0)),
  );
}

function setCacheByKeywords(call: RunningCall, name: string): void {
  const start = call.texts.indexOf('VALUE');
  if (start < 0) call.fail('set(CACHE{...}) needs VALUE.');
  const keywords = new Keywords(call, 1, { TYPE: 'one', HELP: 'many', FORCE: 'flag', VALUE: 'many' });
  const before = (index: number): boolean => index < start;
  const [stray] = keywords.loose.filter(before);
  if (stray !== undefined) call.fail(`set(CACHE{...}) does not take "${call.word(stray)}".`, stray);
  const head = call.words(1, start);
  const named = head.includes('TYPE') ? head[head.indexOf('TYPE') + 1] : call.known(call.state(`cache/${name}/TYPE`));
  if (head.includes('TYPE') && typeOf(named) !== named) call.fail(`"${named ?? ''}" is not a type of cache entry.`);
  const help = head.includes('HELP')
    ? concat(
        keywords
          .indices('HELP')
          .filter(before)
          .map((index) => call.texts[index]),
      )
    : asText(call.state(`cache/${name}/HELPSTRING`));
  const type = named === 'UNINITIALIZED' ? 'STRING' : typeOf(named);
  declareCacheEntry(call, {
    name,
    argument: call.placeOf(0),
    value: call.list(start + 1),
    type,
    help,
    force: head.includes('FORCE'),
  });
}

/** CMake takes any other word for STRING. */
function typeOf(word: string | null | undefined): CacheType {
  return /^(?:BOOL|PATH|FILEPATH|INTERNAL|STATIC|UNINITIALIZED)$/.test(word ?? '') ? (word as CacheType) : 'STRING';
}

function withCacheName(call: RunningCall, action: (name: string) => void): void {
  const { step } = call;
  withEachName(call.m, step, call.texts[0], 'cache', (name, resumed) => {
    call.step = resumed;
    action(name);
  });
  call.step = step;
}

/** A -D without a type leaves the entry without one. */
function hasType(call: RunningCall, name: string): Condition {
  return testByCases([call.state(`cache/${name}/TYPE`)], ([type]) => type !== 'UNINITIALIZED') ?? true;
}

/** Under the OLD policy a normal variable survives this run, though the first configure would have removed it. */
function keepEntry(call: RunningCall, name: string, argument: number | undefined, isNew: Condition): void {
  keepCacheEntry(call.m, call.step, name, argument);
  if (isNew === false && peekNormal(call.m, name) !== null) logNormal(call, name, argument);
}

function logNormal({ m, step }: RunningCall, name: string, argument: number | undefined): void {
  logRead(m, step, name, 'variable', argument, 'defined', peekNormal(m, name), m.store.read(m.variables.get(name)));
}

function removeNormal(call: RunningCall, name: string, when: Condition): void {
  if (peekNormal(call.m, name) === null) return;
  call.branch(when, () => writeVariable(call.m, call.step, name, null, 'implicit'));
}

function isOnText(text: Text): Condition {
  const open = (leaf: Value): Condition => atom(`${keyOf(leaf)}:on`, 'the default is ON');
  return testByCases([text], ([leaf]) => (typeof leaf === 'string' ? isOn(leaf) : open(leaf))) ?? open(text);
}

/** A relative path that the user gave is resolved from wherever CMake is started. */
function fullPaths(call: RunningCall, text: Text): Text {
  const resolve = (paths: Value): Text | undefined => {
    if (typeof paths !== 'string') return undefined;
    const items = splitWords(paths);
    if (items.some((item) => !isOff(item) && !isAbsolute(item))) return undefined;
    return items.map((item) => (isOff(item) ? item : collapse(item, '/'))).join(';');
  };
  return byCases<Text>([text], ([leaf]) => resolve(leaf), choice) ?? call.unknown();
}
