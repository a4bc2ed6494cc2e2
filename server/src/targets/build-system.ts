/** What CMake would generate from a run, for one configuration. Everything is computed when it is first asked for. */
import type { Build, Directory, NamedTarget, PropertyOwner, Target } from '../analysis/build.ts';
import { FIRST_UNFAMILIAR_VERSION, isAtLeast } from '../analysis/configuration.ts';
import { GLOBAL, ownerKey, propertyKey } from '../analysis/build.ts';
import { type Condition, and, junction, not } from '../values/condition.ts';
import { Facts } from '../values/facts.ts';
import { narrow } from '../values/narrow.ts';
import { optionsOf } from '../values/render.ts';
import { splitWords } from '../values/split.ts';
import { isTruthy } from '../values/truth.ts';
import { type Text, type Value, asText, choice, keyOf, namedUnknown, unknown } from '../values/value.ts';
import { inEachCase, isSwitchedOn, satisfies } from './cases.ts';
import { hasCompileFeature } from './compile/standards.ts';
import type { Invocation } from './expressions/invocation.ts';
import { linkerLanguage } from './link/language.ts';
import { evaluatedProperty } from './target-property.ts';

export class BuildSystem {
  readonly isMultiConfig: Condition;
  /** The configuration that is built, such as `Debug`. It is empty if a single-config generator has no build type. */
  readonly configuration: Text;
  /** Whether the installation may have generator expressions that we do not know. */
  readonly isNewerCMake: boolean;
  private readonly results = new Map<string, unknown>();
  private readonly conditions = new Map<Target, Facts>();

  /** Without a configuration it is the build type, or the first configuration of a multi-config generator. */
  constructor(
    readonly build: Build,
    private readonly chosenConfiguration?: string,
    /** If given, it stands for the linker language of every target. */
    private readonly fixedLanguage?: Text,
  ) {
    const top = (name: string): Text => asText(this.variable(build.topDirectory, name));
    const first = inEachCase((current) => splitWords(current.known(top('CMAKE_CONFIGURATION_TYPES'))).at(0) ?? '');
    this.isMultiConfig = isTruthy(build.property(GLOBAL, 'GENERATOR_IS_MULTI_CONFIG'));
    this.configuration = chosenConfiguration ?? choice(this.isMultiConfig, first, top('CMAKE_BUILD_TYPE'));
    this.isNewerCMake = isAtLeast(build.configuration, FIRST_UNFAMILIAR_VERSION);
  }

  /** The same build, in which no target has a linker language yet. */
  get firstPass(): BuildSystem {
    return this.withLinkerLanguage('');
  }

  /** The same build with unknown linker languages, since finding one takes all the sources of all the libraries. */
  get quickPass(): BuildSystem {
    return this.withLinkerLanguage(namedUnknown('linker language', 'the linker language', 'word'));
  }

  /** The targets that the project builds. */
  get targets(): readonly NamedTarget[] {
    return this.once('targets', () => this.build.targets());
  }

  targetsNamed(name: string, directory: Directory): readonly NamedTarget[] {
    return this.once(`named ${directory.binary} ${name}`, () => this.build.targetsNamed(name, directory));
  }

  /** What holds wherever the target exists. */
  factsOf(target: Target): Facts {
    let facts = this.conditions.get(target);
    if (!facts) {
      const found = this.targetsNamed(target.name, target.directory).find((named) => named.target === target);
      this.conditions.set(target, (facts = Facts.NONE.assume(found?.when ?? true)));
    }
    return facts;
  }

  /** What get_property() would give, wherever the target exists. */
  property(target: Target, name: string): Value {
    return this.once(`property ${propertyKey(target, name)}`, () =>
      narrow(this.build.property(target, name), this.factsOf(target)),
    );
  }

  /**
   * What the commands that could be analysed have left in the property. Unlike `property`, it stays known after a
   * command that is not understood has been given the target. The lists then get an unknown item instead.
   */
  setting(owner: PropertyOwner, name: string): Value {
    return this.once(`setting ${propertyKey(owner, name)}`, () => {
      const value = this.build.storedProperty(owner, name);
      return owner.scope === 'TARGET' ? narrow(value, this.factsOf(owner)) : value;
    });
  }

  isOn(target: Target, name: string): Condition {
    return isSwitchedOn(this.setting(target, name));
  }

  /** When the target has one of these types. */
  hasType(target: Target, ...types: string[]): Condition {
    const type = this.setting(target, 'TYPE') ?? unknown(`the type of ${target.name}`, 'word');
    if (typeof type === 'string') return types.includes(type);
    // Where the type is not set the target does not exist, so those cases do not count.
    const options = optionsOf(type).filter(({ value }) => value !== null);
    const fits = options.map(({ value }) =>
      satisfies(value, `is ${types.join(' or ')}`, (text) => types.includes(text ?? '')),
    );
    return (
      fits.every((fit) => fit === true) ||
      junction(
        'or',
        options.map(({ when }, index) => and(when, fits[index])),
      )
    );
  }

  compiles(target: Target): Condition {
    return target.kind === 'built' && not(this.hasType(target, 'INTERFACE_LIBRARY', 'UTILITY'));
  }

  variable(directory: Directory, name: string): Value {
    return this.once(`variable ${directory.binary} ${name}`, () => this.build.variable(directory, name).value);
  }

  // Links are lists of generator expressions, and some expressions ask about links. They do so through these three.

  linkerLanguage(target: Target): Text {
    return this.fixedLanguage ?? linkerLanguage(this, target);
  }

  evaluatedProperty(call: Invocation, target: Target, name: string): Text {
    return evaluatedProperty(call, target, name);
  }

  hasCompileFeature(call: Invocation, feature: string): boolean {
    return hasCompileFeature(call, feature);
  }

  /** Computes a result about a target only once. */
  about<Result>(target: Target, question: string, compute: () => Result): Result {
    return this.once(`${question} ${target.directory.binary} ${ownerKey(target)}`, compute);
  }

  once<Result>(key: string, compute: () => Result): Result {
    if (!this.results.has(key)) this.results.set(key, compute());
    return this.results.get(key) as Result;
  }

  private withLinkerLanguage(language: Text): BuildSystem {
    return this.once(
      `linking ${keyOf(language)}`,
      () => new BuildSystem(this.build, this.chosenConfiguration, language),
    );
  }
}
