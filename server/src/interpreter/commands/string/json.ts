import { isUnfamiliar } from '../../../analysis/configuration.ts';
import { wholeInteger } from '../../../text/ascii.ts';
import {
  type Json,
  compactJson,
  containsJson,
  memberNames,
  parseJson,
  sameJson,
  sizeOf,
  typeOf,
  writeJson,
} from '../../../text/json.ts';
import { fromByteString, toByteString } from '../../../values/bytes.ts';
import { type Text, concat } from '../../../values/value.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { checkSize } from '../checks.ts';

export const JSON_SUBCOMMAND: Handler = {
  arity: [2],
  outputs: (words) => (words[2] === 'ERROR_VARIABLE' && words.length > 3 ? [1, 3] : [1]),
  run(call) {
    const reportsErrors = call.has(3) && call.word(2) === 'ERROR_VARIABLE';
    const result = query(call, call.words(reportsErrors ? 4 : 2).map(toByteString));
    if (!(result instanceof Fault)) {
      if (reportsErrors) call.set(3, 'NOTFOUND');
      return call.set(1, fromByteString(result));
    }
    if (!reportsErrors) call.fail(fromByteString(result.explanation));
    call.set(1, fromByteString(result.path ? `${result.path.join('-')}-NOTFOUND` : 'NOTFOUND'));
    call.set(3, typeof result.stored === 'string' ? fromByteString(result.stored) : (result.stored ?? call.unknown()));
  },
};

class Fault {
  constructor(
    readonly explanation: string,
    /** The value that ERROR_VARIABLE gets, which scripts compare and print. */
    readonly stored?: Text,
    /** The part of the path that was looked up, from which the output variable's `-NOTFOUND` value is made. */
    readonly path?: readonly string[],
  ) {}
}

type Outcome = string | Fault;

interface Mode {
  /** How many arguments follow the path. */
  readonly operands?: number;
  readonly since?: string;
  readonly run: (target: Json, request: Request) => Outcome;
}

interface Request {
  readonly call: Call;
  readonly document: Json;
  readonly path: readonly string[];
  readonly operands: readonly string[];
}

const MODES: Readonly<Record<string, Mode>> = {
  GET: { run: get },
  GET_RAW: { since: '4.3', run: (target, { call }) => written(call, target) },
  TYPE: { run: typeOf },
  LENGTH: {
    run: (target, { path }) => sizeOf(target)?.toString() ?? wrongType('LENGTH', 'ARRAY or OBJECT', target, path),
  },
  ARRAY_SPLIT: { since: '4.5', run: splitArray },
  MEMBER: { operands: 1, run: member },
  REMOVE: { operands: 1, run: remove },
  SET: { operands: 2, run: set },
};

function query(call: Call, [name, text, ...rest]: readonly (string | undefined)[]): Outcome {
  const encodes = name === 'STRING_ENCODE' && call.atLeast('4.3');
  const mode = name !== undefined && Object.hasOwn(MODES, name) ? MODES[name] : undefined;
  if (name === undefined) return new Fault('string(JSON) needs a mode, such as GET.');
  const compares = name === 'EQUAL' || (name === 'PARTIAL_EQUAL' && call.atLeast('4.4'));
  if (!encodes && !compares && !(mode && call.atLeast(mode.since ?? '3.19'))) {
    if (isUnfamiliar(call.configuration)) call.undecidable();
    return new Fault(`string(JSON) has no mode "${name}" in this version of CMake.`);
  }
  if (text === undefined) return new Fault(`${name} must be followed by a string.`);
  if (encodes) return written(call, text);
  const document = parse(call, text);
  if (document instanceof Fault) return document;
  const words = rest as readonly string[];
  const operands = mode ? (mode.operands ?? 0) : 1;
  if (words.length < operands) return new Fault(`${name} needs ${operands} more after the JSON text and its path.`);
  if (!mode) {
    const other = parse(call, words[0]);
    if (other instanceof Fault) return other;
    return (name === 'EQUAL' ? sameJson(document, other) : containsJson(other, document)) ? 'ON' : 'OFF';
  }
  const path = words.slice(0, words.length - operands);
  const target = lookUp(document, path);
  if (target instanceof Fault) return target;
  return mode.run(target, { call, document, path, operands: words.slice(path.length) });
}

function parse(call: Call, text: string): Json | Fault {
  call.spend(text.length >> 4);
  const parsed = parseJson(text);
  if ('value' in parsed) {
    if (parsed.hasComments && call.atLeast('4.4')) commented.add(call);
    return parsed.value;
  }
  const [line, excerpt] = [
    text.slice(0, parsed.faultAt).split('\n').length,
    text.slice(parsed.faultAt, parsed.faultAt + 20),
  ];
  const explanation = `The text is not JSON: ${excerpt ? `see line ${line}, at "${excerpt}"` : 'it ends too soon'}.`;
  return new Fault(explanation, concat(['failed parsing json string:', call.unknown(), '\n']));
}

/** The calls that have read a comment. Since 4.4, an array that had one is written on several lines. */
const commented = new WeakSet<Call>();

function written(call: Call, value: Json): string {
  if (commented.has(call) && sizeOf(value)) call.undecidable();
  let size = 0;
  const text = writeJson(value, (bytes) => checkSize(call, (size += bytes)));
  call.spend(text.length >> 4);
  return text;
}

function lookUp(document: Json, path: readonly string[]): Json | Fault {
  let target = document;
  for (const [depth, step] of path.entries()) {
    const reached = path.slice(0, depth + 1);
    const missing = (stored: string): Fault =>
      new Fault(`The JSON has nothing at "${reached.join(' ')}".`, stored, reached);
    if (Array.isArray(target)) {
      const index = arrayIndex(reached, target.length);
      if (index instanceof Fault) return index;
      target = target[index];
    } else if (target instanceof Map) {
      const next = target.get(step);
      if (next === undefined) return missing(`member '${reached.join(' ')}' not found`);
      target = next;
    } else {
      const needed = `need element of OBJECT or ARRAY type to lookup '${step}' got ${typeOf(target)}`;
      return missing(`invalid path '${reached.join(' ')}', ${needed}`);
    }
  }
  return target;
}

/** The last step of the path as an index below `size`. */
function arrayIndex(path: readonly string[], size: number): number | Fault {
  const step = path[path.length - 1];
  const index = step.includes('-') ? undefined : wholeInteger(step);
  if (index === undefined || index >= 2 ** 64) {
    return new Fault(`"${step}" is not an index into a JSON array.`, `expected an array index, got: '${step}'`, path);
  }
  if (index % 2 ** 32 < size) return index % 2 ** 32;
  const stored = `expected an index less than ${size} got '${step}'`;
  return new Fault(`Index ${step} is out of range: the length of the JSON value is ${size}.`, stored, path);
}

function wrongType(mode: string, wanted: string, target: Json, path?: readonly string[]): Fault {
  const stored = `${mode} needs to be called with an element of type ${wanted}, got ${typeOf(target)}`;
  return new Fault(`${mode} works on a JSON ${wanted}, and this is a JSON ${typeOf(target)}.`, stored, path);
}

function get(target: Json, { call }: Request): Outcome {
  if (typeof target === 'boolean') return target ? 'ON' : 'OFF';
  return typeof target === 'string' || target === null ? (target ?? '') : written(call, target);
}

/** Brackets and semicolons in strings are escaped, so that each JSON value stays one element of the list. */
function splitArray(target: Json, { path }: Request): Outcome {
  if (!Array.isArray(target)) return wrongType('ARRAY_SPLIT', 'ARRAY', target, path);
  const escape = (string: string): string =>
    string.replaceAll('[', '\\u005B').replaceAll(']', '\\u005D').replaceAll(';', '\\;');
  return target.map((item) => compactJson(item, escape)).join(';');
}

function member(target: Json, { path, operands }: Request): Outcome {
  if (!(target instanceof Map)) return wrongType('MEMBER', 'OBJECT', target, path);
  const index = arrayIndex([...path, ...operands], target.size);
  return index instanceof Fault ? index : memberNames(target)[index];
}

function remove(target: Json, { call, document, path, operands }: Request): Outcome {
  if (target instanceof Map) target.delete(operands[0]);
  else if (Array.isArray(target)) {
    const index = arrayIndex([...path, ...operands], target.length);
    if (index instanceof Fault) return index;
    target.splice(index, 1);
  } else return wrongType('REMOVE', 'ARRAY or OBJECT', target, path);
  return written(call, document);
}

/** string(JSON SET). An index past the end of an array appends. */
function set(target: Json, { call, document, path, operands: [key, text] }: Request): Outcome {
  const value = parse(call, text);
  if (value instanceof Fault) return value;
  if (target instanceof Map) target.set(key, value);
  else if (Array.isArray(target)) {
    const index = arrayIndex([...path, key], 2 ** 32 - 1);
    if (index instanceof Fault) return index;
    target[Math.min(index, target.length)] = value;
  } else return wrongType('SET', 'OBJECT or ARRAY', target);
  return written(call, document);
}
