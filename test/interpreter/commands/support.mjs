import { forThisCMake } from '../../support/cmake.mjs';

/** A project without languages, whose `show(<get_property arguments>)` prints a property or "unset". */
export function project(body, files = {}, version = '3.25...4.5') {
  const top = `cmake_minimum_required(VERSION ${version})
project(example NONE)
function(show)
  get_property(value \${ARGN})
  if(DEFINED value)
    message(STATUS "\${ARGN} = \${value}")
  else()
    message(STATUS "\${ARGN} is unset")
  endif()
endfunction()
function(show_target target)
  foreach(property IN LISTS ARGN)
    show(TARGET \${target} PROPERTY \${property})
  endforeach()
endfunction()
${body}`;
  return {
    'CMakeLists.txt': code(top),
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [name, code(text)])),
  };
}

/** `%{name}` stands for CMake's `${name}`, which a template literal would take for its own. */
export function code(text) {
  return forThisCMake(text).replaceAll('%{', '${');
}

/** Lets targets with sources be generated though no language is enabled. */
export const WITHOUT_COMPILER = `
set(CMAKE_X_CREATE_STATIC_LIBRARY true)
set(CMAKE_X_CREATE_SHARED_LIBRARY true)
set(CMAKE_X_CREATE_SHARED_MODULE true)
set(CMAKE_X_LINK_EXECUTABLE true)
function(link_as_x directory)
  get_property(targets DIRECTORY \${directory} PROPERTY BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    set_property(TARGET \${target} PROPERTY LINKER_LANGUAGE X)
  endforeach()
endfunction()
cmake_language(DEFER CALL link_as_x .)
`;
