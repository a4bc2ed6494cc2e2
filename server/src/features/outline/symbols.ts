import { preferActive } from '../../analysis/analysis.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { addTo } from '../../queries/building.ts';
import { type Location, nameLocation } from '../../queries/locations.ts';
import { ownFiles } from '../../queries/own-files.ts';
import { clausesOf, isDefinition, statementSpan } from '../../queries/structure.ts';
import { commandSpan } from '../../syntax/locate.ts';
import { unwrapName } from '../../syntax/namespaces.ts';
import type { Command, ListFile, Span, Statement } from '../../syntax/tree.ts';
import { printable } from '../../values/render.ts';
import { matches } from '../completion/item.ts';
import { declarationLocation, describeType } from '../navigation/targets.ts';

export interface OutlineSymbol {
  readonly kind: 'project' | 'function' | 'macro' | 'target' | 'cache' | 'variable';
  readonly name: string;
  readonly detail: string;
  /** Where the name is written. */
  readonly location: Location;
  /** The span of the whole command or block. */
  readonly extent: Span;
  readonly children: OutlineSymbol[];
}

/** Functions, macros, targets, cache entries, and the first set() of each variable in the file or the function. */
export function documentSymbols(snapshot: Snapshot, file: ListFile): OutlineSymbol[] {
  return outline(file, targetsByFile(snapshot).get(file.source.path) ?? []);
}

/** The most symbols in one answer. An editor asks again as the user types on, and shows far fewer than this. */
const MAX_RESULTS = 2000;

/**
 * The symbols whose names have the query's characters in order. A function's locals are left out, and of the files
 * that no snapshot reaches, only functions and macros are listed.
 */
export function workspaceSymbols(
  snapshots: readonly Snapshot[],
  defining: readonly ListFile[],
  query: string,
): OutlineSymbol[] {
  const outlines = new Map<string, OutlineSymbol[]>();
  for (const snapshot of snapshots) {
    const targets = targetsByFile(snapshot);
    for (const file of ownFiles(snapshot).filter(({ source }) => !outlines.has(source.path)))
      outlines.set(file.source.path, outline(file, targets.get(file.source.path) ?? []));
  }
  const unreached = defining
    .filter(({ source }) => !outlines.has(source.path))
    .flatMap((file) => outline(file, []))
    .filter(({ kind }) => kind === 'function' || kind === 'macro');
  const wanted = query.toLowerCase();
  const isContiguous = ({ name }: OutlineSymbol): number => Number(name.toLowerCase().includes(wanted));
  return [...[...outlines.values()].flat(), ...unreached]
    .filter(({ name }) => matches(name, query))
    .sort((a, b) => isContiguous(b) - isContiguous(a))
    .slice(0, MAX_RESULTS);
}

/** Functions within functions are listed side by side past this depth, since answers are written out recursively. */
const MAX_DEPTH = 8;

interface Container {
  readonly symbols: OutlineSymbol[];
  readonly names: Set<string>;
  readonly depth: number;
}

function outline(file: ListFile, targets: readonly OutlineSymbol[]): OutlineSymbol[] {
  const top: Container = { symbols: [], names: new Set(), depth: 0 };
  const pending: [Statement, Container][] = [];
  const queue = (body: readonly Statement[], container: Container): void => {
    for (const statement of body.toReversed()) pending.push([statement, container]);
  };
  queue(file.body, top);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [statement, container] = next;
    if (statement.kind === 'command') {
      const symbol = declaredBy(statement);
      if (symbol && (symbol.kind !== 'variable' || !container.names.has(symbol.name))) container.symbols.push(symbol);
      if (symbol) container.names.add(symbol.name);
    } else if (isDefinition(statement) && statement.command.args[0]?.text.trim()) {
      const parameters = statement.command.args.slice(1).map(({ text }) => text);
      const kind = statement.kind === 'macro' ? 'macro' : 'function';
      const symbol = named(kind, statement.command, `(${parameters.join(' ')})`, statementSpan(statement));
      container.symbols.push(symbol);
      const inner = { symbols: symbol.children, names: new Set(parameters), depth: container.depth + 1 };
      queue(statement.body, container.depth < MAX_DEPTH ? inner : container);
    } else {
      for (const { body } of clausesOf(statement).toReversed()) queue(body, container);
    }
  }
  return [...top.symbols, ...targets].sort((a, b) => a.location.start - b.location.start);
}

function declaredBy(command: Command): OutlineSymbol | undefined {
  const words = command.args.map(({ text }) => text);
  const extent = commandSpan(command);
  if (!words[0]?.trim()) return undefined;
  if (command.name === 'project') return named('project', command, 'project', extent);
  if (typeof command.args[0].template !== 'string') return undefined;
  if (command.name === 'option' || command.name === 'cmake_dependent_option') {
    return named('cache', command, words[1] ?? '', extent);
  }
  const { namespace } = unwrapName(words[0]);
  if (command.name !== 'set' || namespace === 'environment') return undefined;
  if (namespace === 'cache') return named('cache', command, '', extent);
  const cache = words.lastIndexOf('CACHE');
  return named(cache > 0 ? 'cache' : 'variable', command, cache > 0 ? (words[cache + 2] ?? '') : '', extent);
}

function named(kind: OutlineSymbol['kind'], command: Command, detail: string, extent: Span): OutlineSymbol {
  const [argument] = command.args;
  const name = printable(unwrapName(argument.text).name);
  return { kind, name, detail: printable(detail), location: nameLocation(command, argument), extent, children: [] };
}

function targetsByFile(snapshot: Snapshot): Map<string, OutlineSymbol[]> {
  const byFile = new Map<string, OutlineSymbol[]>();
  const seen = new Set<string>();
  const declarations = snapshot.analysis.all('target');
  for (const declaration of new Set([...preferActive(declarations), ...declarations])) {
    const location = declarationLocation(snapshot, declaration);
    const key = `${declaration.name} ${location?.source.path} ${location?.start}`;
    if (!location || !declaration.name.trim() || seen.has(key)) continue;
    seen.add(key);
    const [name, detail] = [printable(declaration.name), describeType(declaration)];
    const symbol: OutlineSymbol = { kind: 'target', name, detail, location, extent: location, children: [] };
    addTo(byFile, location.source.path, symbol);
  }
  return byFile;
}
