/** A compiler that CMake has not looked at yet: unknown where it depends on the compiler, and no further. */
import type { CacheType } from '../../../analysis/configuration.ts';
import { isJust, mayMatch } from '../../../text/questions.ts';
import { atom, not, or } from '../../../values/condition.ts';
import { type Text, asText, choice, firstUnknown, isDefined, namedUnknown } from '../../../values/value.ts';
import { ruleOut } from '../../machine/branching.ts';
import { peekNormal } from '../../variables/reads.ts';
import { castShadow } from '../../variables/writes.ts';
import type { RunningCall } from '../running-call.ts';
import type { InstalledCompiler } from './installed-compiler.ts';
import { includeListed } from './project.ts';
import { declareCacheEntry } from '../language/variables.ts';

const BUILD_TYPES = ['DEBUG', 'RELEASE', 'RELWITHDEBINFO', 'MINSIZEREL'];
const TOOLS = ['AR', 'RANLIB', 'LINKER', 'NM', 'OBJCOPY', 'OBJDUMP', 'STRIP'];
const C_FAMILY = ['C', 'CXX', 'OBJC', 'OBJCXX', 'CUDA', 'HIP'];

export function assumeCompiler(call: RunningCall, language: string, installed: InstalledCompiler | undefined): void {
  const prefix = `CMAKE_${language}_COMPILER`;
  const given = call.peek(prefix);
  declare(call, prefix, 'FILEPATH', 'word');
  // A bare name is looked up on the PATH.
  if (given !== null && !(typeof given === 'string' && given.startsWith('/')))
    call.set(prefix, detected(prefix, 'word'));
  for (const name of [`${prefix}_ID`, `${prefix}_VERSION`]) call.set(name, detected(name, 'scalar'));
  if (installed?.path) call.set(prefix, installed.path);
  if (installed) call.set(`${prefix}_ID`, installed.id);
  call.set(`${prefix}_LOADED`, '1');
  if (language === 'C' || language === 'CXX') call.set(`${prefix}_ENV_VAR`, language === 'C' ? 'CC' : 'CXX');
  for (const tool of TOOLS) declare(call, `CMAKE_${tool}`, 'FILEPATH', 'scalar');
  if (!C_FAMILY.includes(language)) return;
  call.set(`${prefix}_WORKS`, 'TRUE');
  if (typeof call.peek('CMAKE_SIZEOF_VOID_P') === 'string' && hasIdentifiedCompiler(call)) return;
  const isNative = call.peek('CMAKE_CROSSCOMPILING') === 'FALSE';
  const size = choice(atom('pointers have 8 bytes', 'the compiler is for 64 bits'), '8', '4');
  call.set('CMAKE_SIZEOF_VOID_P', isNative ? size : detected('CMAKE_SIZEOF_VOID_P', 'scalar'));
}

/** From here on, a name that is not set and that CMake may derive from the compiler is unknown. */
export function doubtCompilerNames(call: RunningCall, language: string): CompilerNames {
  const families = call.peek('WIN32') === null ? [FROM_ANY_COMPILER] : [FROM_ANY_COMPILER, FROM_WINDOWS_COMPILER];
  const names = new CompilerNames(language, families, hasIdentifiedCompiler(call));
  castShadow(call.m, 'local', {
    pattern: `compiler ${language}`,
    names,
    origin: ' of the compiler',
    followsName: true,
  });
  return names;
}

/** The first compiler that knows its target tells the size of pointers and the architecture. Later ones agree. */
function hasIdentifiedCompiler(call: RunningCall): boolean {
  return ['C', 'CXX'].some((language) => typeof call.peek(`CMAKE_${language}_SIZEOF_DATA_PTR`) === 'string');
}

/** In place of the modules that describe the compiler. */
export function assumeFlags(call: RunningCall, language: string): void {
  const mayBeWindows = call.peek('WIN32') !== null;
  const names = doubtCompilerNames(call, language);
  const overwritten = call
    .namesWithPrefix('CMAKE_')
    .filter((name) => names.test(name) && !KEPT.test(name))
    .filter((name) => peekNormal(call.m, name) !== null);
  for (const name of [...overwritten, ...(mayBeWindows ? WINDOWS_DEFAULTS : [])]) call.set(name, detected(name, 'any'));
  if (!mayBeWindows && C_FAMILY.includes(language)) call.set(`MSVC_${language}_ARCHITECTURE_ID`, '');
  if (!mayBeWindows) for (const name of NAMING_MSVC) ruleOutCompiler(call, `CMAKE_${language}_${name}`, 'MSVC');
  if (call.configuration.platform !== 'macOS') ruleOutCompiler(call, `CMAKE_${language}_COMPILER_ID`, 'AppleClang');
  if (call.peek(`CMAKE_${language}_COMPILER_ID`) === 'MSVC') call.set('MSVC', '1');
  includeListed(call, 'CMAKE_USER_MAKE_RULES_OVERRIDE');
  includeListed(call, `CMAKE_USER_MAKE_RULES_OVERRIDE_${language}`);

  const flags = [
    `CMAKE_${language}_FLAGS`,
    ...['EXE', 'SHARED', 'MODULE', 'STATIC'].map((kind) => `CMAKE_${kind}_LINKER_FLAGS`),
  ];
  for (const name of flags.flatMap((base) => [base, ...BUILD_TYPES.map((type) => `${base}_${type}`)])) {
    declare(call, name, 'STRING', 'scalar');
  }
  call.set(`CMAKE_${language}_INFORMATION_LOADED`, '1');
  const isSingle = not(isDefined(call.cached('CMAKE_CONFIGURATION_TYPES')));
  const value = mayBeWindows ? detected('CMAKE_BUILD_TYPE', 'scalar') : asText(call.peek('CMAKE_BUILD_TYPE_INIT'));
  call.branch(isSingle, () =>
    declareCacheEntry(call, { name: 'CMAKE_BUILD_TYPE', value, type: 'STRING', help: 'The build type' }),
  );
}

const NAMING_MSVC = ['COMPILER_ID', 'SIMULATE_ID', 'COMPILER_FRONTEND_VARIANT'];

/** Decides the two ways in which projects ask for a compiler. */
function ruleOutCompiler(call: RunningCall, variable: string, id: string): void {
  const text = firstUnknown(call.peek(variable));
  if (text) ruleOut(call.m, or(isJust(text, id), mayMatch(text, id)));
}

/** CMake does not look for a tool that the project has named. */
function declare(call: RunningCall, name: string, type: CacheType, shape: 'word' | 'scalar'): void {
  const normal = type === 'FILEPATH' ? peekNormal(call.m, name) : null;
  if (normal === null) declareCacheEntry(call, { name, value: detected(name, shape), type, help: 'Set by project()' });
}

export function detected(name: string, shape: 'any' | 'scalar' | 'word'): Text {
  return namedUnknown(`detected:${name}`, `${name} of the compiler`, shape);
}

/** Whether the modules for a compiler of this language may set a name. */
class CompilerNames {
  private readonly prefix: string;
  private readonly own: RegExp;

  constructor(
    language: string,
    private readonly families: readonly RegExp[],
    private readonly isTargetKnown: boolean,
  ) {
    this.prefix = `CMAKE_${language}_`;
    this.own = new RegExp(`^_*CMAKE_(?:\\w+_)?${language.replace(/\W/g, '')}\\d*(?:_|$)`);
  }

  test(name: string): boolean {
    const { prefix, own, families } = this;
    if (name.startsWith('CMAKE_USER_MAKE_RULES_') || (this.isTargetKnown && OF_TARGET.test(name))) return false;
    if (!own.test(name)) return families.some((family) => family.test(name));
    return !(name.startsWith(prefix) && SET_BY_PROJECTS.test(name.slice(prefix.length)));
  }
}

const OF_TARGET = /^CMAKE_(?:LIBRARY_ARCHITECTURE|INTERNAL_PLATFORM_ABI|COMPILER_IS_(?:GNUCC|GNUCXX|MINGW|CYGWIN))$/;
/** After `CMAKE_<LANG>_`: what CMake only reads. */
const SET_BY_PROJECTS =
  /^(?:STANDARD|STANDARD_REQUIRED|EXTENSIONS|VISIBILITY_PRESET|CLANG_TIDY\w*|CPPCHECK|CPPLINT|ICSTAT|PVS_STUDIO|INCLUDE_WHAT_YOU_USE|SCAN_FOR_MODULES|MODULE_STD|COMPILER_TARGET|COMPILER_EXTERNAL_TOOLCHAIN|STANDARD_INCLUDE_DIRECTORIES|FLAGS_(?!DEBUG|RELEASE|RELWITHDEBINFO|MINSIZEREL|INIT)\w*)$/;
/** The modules replace or extend the platform's defaults and a toolchain's. These they set only if they are not set. */
const KEPT =
  /^CMAKE_(?:[^_]+_(?:COMPILER(?:_ID|_VERSION|_LOADED|_WORKS|_ENV_VAR)?|FLAGS(?:_(?!INIT)[A-Z]+)?|\w+_LAUNCHER|ARCHITECTURES|HOST_COMPILER|SEPARABLE_COMPILATION|RUNTIME_LIBRARY)|VS_\w+|ADDR2LINE|DLLTOOL|READELF|TAPI|MT|INSTALL_NAME_TOOL)$/;
const FROM_ANY_COMPILER =
  /^(?:_CMAKE_(?:TOOLCHAIN|LTO)_\w+|CMAKE_(?:COMPILER_IS_\w+|BASE_NAME|LIBRARY_ARCHITECTURE|INTERNAL_PLATFORM_ABI|EXECUTABLE_FORMAT|LINKER_(?!TYPE$)\w+|ADDR2LINE|DLLTOOL|READELF|TAPI|MT|INSTALL_NAME_TOOL|PCH_(?:EXTENSION|PROLOGUE|EPILOGUE)|LINK_WHAT_YOU_USE_CHECK|LINK_(?:LIBRARY|GROUP)_(?:USING_)?(?:WHOLE_ARCHIVE|NEEDED_LIBRARY|RESCAN)\w*|\w+_LINKER_FLAGS\w*_INIT))$/;
const FROM_WINDOWS_COMPILER =
  /^(?:MSVC\w*|MINGW|BORLAND|WATCOM|WINCE|CMAKE_(?:CL_\w+|VS_\w+|RC_\w+|MSVC_\w+_DEFAULT|COMPILER_2005))$/;
const WINDOWS_DEFAULTS = ['SHARED_LIBRARY', 'STATIC_LIBRARY', 'IMPORT_LIBRARY', 'SHARED_MODULE']
  .map((kind) => `CMAKE_${kind}_PREFIX`)
  .concat(
    'CMAKE_STATIC_LIBRARY_SUFFIX',
    'CMAKE_IMPORT_LIBRARY_SUFFIX',
    'CMAKE_FIND_LIBRARY_PREFIXES',
    'CMAKE_FIND_LIBRARY_SUFFIXES',
    'CMAKE_LIBRARY_PATH_FLAG',
    'CMAKE_LINK_LIBRARY_FLAG',
    'CMAKE_LINK_LIBRARY_SUFFIX',
  );
