/** The compiler that a first configure picks on this machine, and what its real name tells of it. */
import { collapse, directoryOf, fileNameOf, isAbsolute } from '../../../text/paths.ts';
import { type Value, asText, isFilled } from '../../../values/value.ts';
import { placesInEnvironment } from '../find/places.ts';
import type { RunningCall } from '../running-call.ts';
import { compilerOfGenerator } from './generators.ts';
import { modulePath } from './modules.ts';

export interface InstalledCompiler {
  /** Undefined if an IDE picks the program. */
  readonly path: string | undefined;
  /** CMAKE_<LANG>_COMPILER_ID. */
  readonly id: string;
  /** Undefined unless it is the system's own compiler, building for the system. */
  readonly abi: Abi | undefined;
}

interface Abi {
  readonly pointerSize: '4' | '8';
  /** CMAKE_LIBRARY_ARCHITECTURE, which only systems like Debian have. */
  readonly architecture: string;
}

export function installedCompiler(call: RunningCall, language: string): InstalledCompiler | undefined {
  if (call.configuration.machine !== 'this' || (language !== 'C' && language !== 'CXX')) return undefined;
  const ofGenerator = compilerOfGenerator(call);
  if (ofGenerator) return { path: undefined, id: ofGenerator, abi: undefined };
  const [path, argument] = chosenProgram(call, language);
  // With an argument, the program may be a launcher and the argument the compiler.
  if (typeof path !== 'string' || !isAbsolute(path) || !/^\s*(?:-|$)/.test(known(argument) ?? 'unknown'))
    return undefined;
  const real = call.attempt(() => realProgram(call, collapse(path, '/')));
  const id = real && familyOf(real, call.configuration.platform === 'macOS');
  if (!id) return undefined;
  return { path, id, abi: buildsForHost(call, language, argument) ? call.attempt(() => abiOf(call, real)) : undefined };
}

/** Lets CMake's own module choose the program, with the step that runs it turned off, and undoes all that. */
function chosenProgram(call: RunningCall, language: string): Value[] {
  const module = modulePath(call, `CMakeDetermine${language}Compiler.cmake`);
  if (!module) return [];
  const start = call.m.checkpoint();
  call.set(`CMAKE_${language}_COMPILER_ID_RUN`, '1');
  call.include(module, 'shared');
  const chosen = ['', '_ARG1'].map((end) => call.peek(`CMAKE_${language}_COMPILER${end}`));
  call.m.retract(start);
  call.flow = 'next';
  return chosen;
}

/** Follows links. One that leads to ccache stands for the next program of its name on PATH. */
function realProgram(call: RunningCall, path: string): string | undefined {
  const isCache = (real: string | undefined): boolean => real !== undefined && fileNameOf(real) === 'ccache';
  const real = call.files.realPath(path);
  if (!isCache(real)) return real;
  for (const { directory } of placesInEnvironment(call, 'PATH')) {
    const next = call.files.realPath(collapse(fileNameOf(path), directory ?? call.undecidable()));
    if (next !== undefined && !isCache(next)) return next;
  }
  return undefined;
}

/** A target triplet, the driver and a version, as in `x86_64-linux-gnu-g++-12`. */
const DRIVER =
  /^(?:((?:[\w.]+-)+?[\w.]+|avr|mingw32|msp430)-)?(gcc|g\+\+|clang|clang\+\+)(?:-?\d[\d.]*)?(?:-posix|-win32)?$/;

/** On macOS, the system's `gcc` and `clang` are both Apple's Clang. Some vendors' `clang` has an id of its own. */
function familyOf(real: string, isMac: boolean): string | undefined {
  const name = fileNameOf(real).replace(/\.exe$/i, '');
  if (isMac && /^\/usr\/bin\/|\.xctoolchain\/|\/CommandLineTools\//.test(real)) return 'AppleClang';
  if (name.toLowerCase() === 'cl') return 'MSVC';
  const driver = DRIVER.exec(name)?.[2];
  if (driver === undefined || /\/(?:intel|oneapi|ibm|cray)\b/i.test(directoryOf(real))) return undefined;
  return driver.startsWith('clang') ? 'Clang' : 'GNU';
}

function buildsForHost(call: RunningCall, language: string, argument: Value): boolean {
  const settings = [`CMAKE_${language}_COMPILER_TARGET`, 'CMAKE_SYSROOT', 'CMAKE_SYSROOT_LINK'];
  const flags = [
    argument,
    call.peekEnvironment(`${language}FLAGS`),
    ...['FLAGS', 'FLAGS_INIT'].map((end) => call.peek(`CMAKE_${language}_${end}`)),
  ];
  return (
    call.configuration.platform === 'Linux' &&
    call.peek('CMAKE_CROSSCOMPILING') === 'FALSE' &&
    settings.every((name) => isFilled(call.peek(name)) === false) &&
    flags.every((value) => !/-m(?:16|31|32|x32|64|abi)|target|sysroot|specs|@/.test(known(value) ?? '@'))
  );
}

/** CMake reads the architecture off the path of the start-up code that the compiler links. */
function abiOf(call: RunningCall, real: string): Abi | undefined {
  const processor = call.configuration.hostSystem?.processor;
  if (!/^\/usr\/(?:bin|lib\/llvm[^/]*\/bin)\//.test(real) || processor === undefined) return undefined;
  const named = DRIVER.exec(fileNameOf(real))?.[1];
  const triplet = named ?? `${processor}-linux-gnu`;
  const pointerSize = /^(?:\w*64|s390x)\w*-(?!.*(?:x32|n32|ilp32)$)/.test(triplet) ? '8' : '4';
  if (call.files.kind(`/usr/lib/${triplet}/crt1.o`)) return { pointerSize, architecture: triplet };
  const isPlain = pointerSize === '8' && triplet.startsWith(`${processor}-`) && triplet.includes('-linux');
  return isPlain && call.files.kind('/usr/lib64/crt1.o') ? { pointerSize, architecture: '' } : undefined;
}

function known(value: Value): string | undefined {
  const text = asText(value ?? null);
  return typeof text === 'string' ? text : undefined;
}
