/** Programs here write `%{name}` for CMake's `${name}`, which a template literal would take for its own. */
import { code } from './commands/support.mjs';
import { forThisCMake } from '../support/cmake.mjs';
import { rejects } from '../support/differential.mjs';

/** `show(names...)` prints each variable, or that it is not set. */
const HELPERS = `
function(show)
  foreach(name_ IN LISTS ARGN)
    if(DEFINED "%{name_}")
      message("%{name_}=%{%{name_}}")
    else()
      message("%{name_} is not set")
    endif()
  endforeach()
endfunction()
function(show_cached)
  foreach(name_ IN LISTS ARGN)
    get_property(type_ CACHE %{name_} PROPERTY TYPE)
    get_property(help_ CACHE %{name_} PROPERTY HELPSTRING)
    message("%{name_}:%{type_}=$CACHE{%{name_}} (%{help_})")
  endforeach()
endfunction()
`;

/** A script with the newest policies. As a tag, it keeps backslashes as they are written. */
export function script(text, ...values) {
  const body = typeof text === 'string' ? text : String.raw(text, ...values);
  return code(`cmake_minimum_required(VERSION 3.25...4.5)${HELPERS}${body}\n`);
}

/** A project without languages, whose top file is `body`. */
export function project(body, files = {}) {
  const others = Object.entries(files).map(([name, text]) => [name, code(text)]);
  return { 'CMakeLists.txt': script(`project(example NONE)\n${body}`), ...Object.fromEntries(others) };
}

export function linesOf(text) {
  return forThisCMake(text)
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

/** Each line is a program, with `|` for its line ends. */
export function rejectsEach(lines, wrap = (body) => script(body)) {
  for (const line of linesOf(lines)) {
    try {
      rejects(wrap(line.replaceAll(' | ', '\n')));
    } catch (error) {
      throw new Error(`${line}: ${error.message}`, { cause: error });
    }
  }
}

/** Every way to give these environment variables one of the texts, or none. */
export function environments(names, texts = ['1']) {
  return names.reduce(
    (all, name) => all.flatMap((rest) => [rest, ...texts.map((text) => ({ ...rest, [name]: text }))]),
    [{}],
  );
}
