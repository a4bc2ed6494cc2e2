/** The names and places of the files that a target makes or imports. */
import type { Target } from '../../analysis/build.ts';
import { upperCase } from '../../text/ascii.ts';
import { collapse } from '../../text/paths.ts';
import { asText } from '../../values/value.ts';
import { type Case, isSwitchedOn } from '../cases.ts';
import { evaluate } from './evaluate.ts';
import type { Context } from './invocation.ts';
import { importedConfiguration } from '../imported.ts';

/** `import` is the library that is linked in place of a DLL. */
type File = 'binary' | 'import';

/** The files of one target, in one case. */
export class Artifacts {
  readonly type: string;

  constructor(
    private readonly current: Case,
    private readonly context: Context,
    private readonly target: Target,
  ) {
    this.type = this.property('TYPE') ?? '';
  }

  get hasImportLibrary(): boolean {
    const exports = this.type === 'SHARED_LIBRARY' || (this.type === 'EXECUTABLE' && this.isOn('ENABLE_EXPORTS'));
    if (exports && this.isApple && this.isOn('ENABLE_EXPORTS')) this.unmodelled();
    return exports && this.usesDlls;
  }

  path(file: File): string {
    if (this.target.kind === 'imported') {
      const { location, importLibrary } = importedConfiguration(this.current, this.context.system, this.target) ?? {};
      return this.current.known((file === 'import' ? importLibrary : (location ?? importLibrary)) ?? this.unmodelled());
    }
    const version = this.property('VERSION') ?? (this.type === 'EXECUTABLE' ? null : this.property('SOVERSION'));
    return this.versionedPath(file, version);
  }

  /** The linker is given the name without a version. */
  linkerPath(file: File): string {
    return this.target.kind === 'imported' ? this.path(file) : this.versionedPath(file, null);
  }

  sonamePath(): string {
    if (this.target.kind === 'imported' || this.type !== 'SHARED_LIBRARY') this.unmodelled();
    return this.versionedPath('binary', this.property('SOVERSION') ?? this.property('VERSION'));
  }

  outputName(file: File): string {
    const [kind, configuration] = [this.outputKind(file), this.configuration];
    const names = configuration
      ? [
          `${kind}_OUTPUT_NAME_${configuration}`,
          `${kind}_OUTPUT_NAME`,
          `OUTPUT_NAME_${configuration}`,
          `${configuration}_OUTPUT_NAME`,
        ]
      : [`${kind}_OUTPUT_NAME`];
    const given = [...names, 'OUTPUT_NAME'].map((name) => this.property(name)).find((name) => name !== null);
    return this.evaluated(given || this.target.name);
  }

  postfix(): string {
    return (this.configuration && this.property(`${this.configuration}_POSTFIX`)) ?? '';
  }

  affix(file: File, end: 'PREFIX' | 'SUFFIX'): string {
    if (this.target.kind === 'imported') this.unmodelled();
    const own = this.property(file === 'import' ? `IMPORT_${end}` : end);
    if (own !== null) return own;
    const kind = file === 'import' ? 'IMPORT_LIBRARY' : this.type.replace('MODULE_LIBRARY', 'SHARED_MODULE');
    if (kind === 'EXECUTABLE' && end === 'PREFIX') return '';
    const language = this.current.known(this.context.system.linkerLanguage(this.target));
    return this.variable(`CMAKE_${kind}_${end}_${language}`) ?? this.variable(`CMAKE_${kind}_${end}`) ?? '';
  }

  private versionedPath(file: File, version: string | null): string {
    if (this.isApple && ['FRAMEWORK', 'MACOSX_BUNDLE', 'BUNDLE'].some((name) => this.isOn(name))) this.unmodelled();
    const stem = `${this.directory(file)}/${this.affix(file, 'PREFIX')}${this.outputName(file)}${this.postfix()}`;
    const suffix = this.affix(file, 'SUFFIX');
    if (version === null || (this.type !== 'SHARED_LIBRARY' && this.type !== 'EXECUTABLE')) return stem + suffix;
    const system = this.variable('CMAKE_SYSTEM_NAME');
    if (system === 'Windows' && !this.isOn('DLL_NAME_WITH_SOVERSION')) return stem + suffix;
    const isVersioned = (system === 'Linux' || system === 'Darwin') && !this.isOn('NO_SONAME');
    if (
      !isVersioned ||
      this.variable('CMAKE_GENERATOR') === 'Xcode' ||
      this.variable('CMAKE_PLATFORM_NO_VERSIONED_SONAME')
    ) {
      this.unmodelled();
    }
    if (this.type === 'EXECUTABLE') return `${stem}${suffix}-${version}`;
    return system === 'Darwin' ? `${stem}.${version}${suffix}` : `${stem}${suffix}.${version}`;
  }

  /** A multi-config generator adds a folder for the configuration, unless the project has chosen one for it. */
  private directory(file: File): string {
    const { system } = this.context;
    const name = `${this.outputKind(file)}_OUTPUT_DIRECTORY`;
    const specific = this.property(`${name}_${this.configuration}`);
    const given = specific ?? this.property(name);
    const path =
      given === null
        ? this.variable(this.type === 'EXECUTABLE' ? 'EXECUTABLE_OUTPUT_PATH' : 'LIBRARY_OUTPUT_PATH')
        : this.evaluated(given);
    const directory = collapse(path || '.', this.target.directory.binary);
    const isChosen = specific !== null || (given !== null && given !== path);
    return isChosen || !this.current.decide(system.isMultiConfig)
      ? directory
      : `${directory}/${this.current.known(system.configuration)}`;
  }

  private outputKind(file: File): string {
    if (file === 'import' || this.type === 'STATIC_LIBRARY') return 'ARCHIVE';
    return this.type === 'EXECUTABLE' || (this.type === 'SHARED_LIBRARY' && this.usesDlls) ? 'RUNTIME' : 'LIBRARY';
  }

  private get usesDlls(): boolean {
    return Boolean(this.variable('CMAKE_IMPORT_LIBRARY_SUFFIX'));
  }

  private get isApple(): boolean {
    return Boolean(this.variable('APPLE'));
  }

  private get configuration(): string {
    return upperCase(this.current.known(this.context.system.configuration));
  }

  private evaluated(text: string): string {
    const { target } = this;
    return this.current.known(
      evaluate(text, { ...this.context, directory: target.directory, head: target, current: target }),
    );
  }

  private property(name: string): string | null {
    return this.current.known(this.context.system.property(this.target, name));
  }

  private isOn(name: string): boolean {
    return this.current.decide(isSwitchedOn(asText(this.context.system.property(this.target, name))));
  }

  private variable(name: string): string | null {
    return this.current.known(this.context.system.variable(this.target.directory, name));
  }

  private unmodelled(): never {
    return this.current.undecidable(`the file of ${this.target.name}`);
  }
}
