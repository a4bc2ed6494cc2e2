import type { Installation } from '../analysis/configuration.ts';
import { type Form, formsIn } from './forms.ts';
import bundled from './index.json';
import { type Index, commandPassages, expressionsIn, titleOf, variablePassages } from './indexing.ts';
import { NameTable } from './names.ts';
import { type Usage, parseUsage } from './notation.ts';
import { type HelpFiles, Pages } from './pages.ts';
import type { Node } from './rst.ts';
import { vocabularyOf } from './vocabulary.ts';

/** The installed CMake's manual. Without one, the bundled index gives names and signatures, but no prose. */
export function manualOf(files: HelpFiles, installation: Installation | undefined): Manual {
  if (!installation) return BUNDLED_MANUAL;
  return remember(manuals, installation, () => {
    const pages = new Pages(files, installation.root);
    return new Manual(pages.list('command').length > 0 ? pages : undefined, installation.version);
  });
}

/** What the manual says about one thing. */
export interface Passage {
  /** The page's path within Help/, without the extension: `command/list`. */
  readonly page: string;
  readonly nodes: readonly Node[];
}

export interface Overload extends Form {
  readonly usage: Usage;
}

/** CMake's manual. Each page is read and parsed when it is first needed. */
export class Manual {
  private readonly tables = new Map<string, NameTable>();
  private readonly overloadsByCommand = new Map<string, readonly Overload[]>();

  constructor(
    private readonly pages: Pages | undefined,
    private readonly version: string | undefined,
  ) {}

  /** The names in a folder of Help/. */
  names(folder: string): NameTable {
    return remember(this.tables, folder, () => new NameTable(() => this.entriesOf(folder)));
  }

  /** What the manual says about an entry of `names(folder)`. */
  passage(folder: string, entry: string): Passage {
    const page = folder === 'variable' ? declaringPages().get(entry) : undefined;
    if (page !== undefined) return { page, nodes: variablePassages(this.read(page)).get(entry) ?? [] };
    if (folder === 'genex') {
      const directive = this.pages && expressionsIn(this.pages).get(entry);
      const nodes: Node[] = directive ? [{ kind: 'signature', text: directive.text, body: [] }, ...directive.body] : [];
      return { page: 'manual/cmake-generator-expressions.7', nodes };
    }
    const own = `${folder}/${fileNameOf(entry)}`;
    return { page: own, nodes: this.read(own) };
  }

  /** What the manual says about a built-in command or a module's command, named in lower case. */
  commandPassage(name: string): Passage | undefined {
    if (this.names('command').find(name)) return this.passage('command', name);
    const module = moduleCommands().get(name)?.module;
    if (module === undefined) return undefined;
    const page = `module/${module}`;
    const nodes = this.read(page);
    return { page, nodes: commandPassages(nodes).get(name) ?? nodes };
  }

  overloads(name: string): readonly Overload[] {
    const passage = this.overloadsByCommand.has(name) ? undefined : this.commandPassage(name);
    if (passage) {
      const installed = formsIn(passage.nodes, name);
      const forms = installed.length > 0 ? installed : bundledForms(name);
      this.overloadsByCommand.set(
        name,
        forms.map((form) => withUsage(name, form)),
      );
    }
    return this.overloadsByCommand.get(name) ?? [];
  }

  /** The URL of a page on CMake's website. */
  address(page: string): string {
    const release = /^\d+\.\d+/.exec(this.version ?? '')?.[0];
    return `https://cmake.org/cmake/help/${release ? `v${release}` : 'latest'}/${page}.html`;
  }

  private read(page: string): readonly Node[] {
    const [folder, name] = page.split('/');
    return this.pages?.read(folder, name) ?? [];
  }

  private entriesOf(folder: string): readonly string[] {
    if (folder === 'genex') return this.pages ? [...expressionsIn(this.pages).keys()] : INDEX.expressions;
    const known = folder === 'command' ? Object.keys(INDEX.commands) : INDEX.titles[folder];
    const byFileName = new Map(known.map((entry) => [fileNameOf(entry), entry]));
    const entries =
      this.pages?.list(folder).map((name) => byFileName.get(name) ?? titleOf(this.read(`${folder}/${name}`), name)) ??
      known;
    if (folder !== 'variable') return entries;
    // These two pages describe the syntax of references.
    return [...entries.filter((entry) => entry !== 'ENV' && entry !== 'CACHE'), ...declaringPages().keys()];
  }
}

export const BUNDLED_MANUAL = new Manual(undefined, undefined);

export interface ModuleCommand {
  readonly module: string;
  readonly signatures: readonly string[];
}

/** The commands that CMake's modules define, by their names in lower case. */
export function moduleCommands(): ReadonlyMap<string, ModuleCommand> {
  return (commandsByName ??= new Map(
    Object.entries(INDEX.moduleCommands).flatMap(([module, commands]) =>
      Object.entries(commands).map(([name, signatures]) => [name, { module, signatures }] as const),
    ),
  ));
}

const INDEX: Index = bundled;
const manuals = new WeakMap<Installation, Manual>();
let commandsByName: Map<string, ModuleCommand> | undefined;
let pagesByVariable: Map<string, string> | undefined;

function declaringPages(): ReadonlyMap<string, string> {
  return (pagesByVariable ??= new Map(
    Object.entries(INDEX.variables).flatMap(([page, names]) => names.map((name) => [name, page] as const)),
  ));
}

function bundledForms(name: string): Form[] {
  const signatures = Object.hasOwn(INDEX.commands, name)
    ? INDEX.commands[name]
    : moduleCommands().get(name)?.signatures;
  return (signatures ?? []).map((signature) => ({ signature, description: [] }));
}

function withUsage(command: string, form: Form): Overload {
  const line = form.signature.replace(/\s+/g, ' ').replace('( ', '(').replace(/ \)$/, ')');
  return { ...form, usage: parseUsage(line, vocabularyOf(command, line)) };
}

function fileNameOf(entry: string): string {
  return entry.replace('ASM<', 'ASM_').replace(/[<>]/g, '');
}

interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

function remember<Key, Value>(store: Store<Key, Value>, key: Key, make: () => Value): Value {
  let value = store.get(key);
  if (value === undefined) store.set(key, (value = make()));
  return value;
}
