// Scripts that keep the interpreter busy. Each turns a SEED into a RESULT, for which real CMake is the judge.

const loops = (size) => `
set(RESULT \${SEED})
foreach(i RANGE 1 ${size})
  set(j 0)
  while(j LESS 100)
    math(EXPR RESULT "(\${RESULT} * 31 + \${i} + \${j}) % 1000003")
    if(RESULT GREATER 500000 AND NOT j EQUAL 7)
      math(EXPR RESULT "\${RESULT} - 17")
    endif()
    math(EXPR j "\${j} + 1")
  endwhile()
endforeach()`;

const lists = (size) => `
set(RESULT \${SEED})
foreach(round RANGE 1 ${size})
  set(files)
  foreach(i RANGE 1 100)
    list(APPEND files "src/\${RESULT}_\${i}.c")
    list(FIND files "src/\${RESULT}_1.c" first)
    list(GET files \${first} file)
  endforeach()
  list(FILTER files EXCLUDE REGEX "7[.]c$")
  list(TRANSFORM files REPLACE "^src" "obj")
  list(SORT files)
  list(REVERSE files)
  list(REMOVE_DUPLICATES files)
  list(JOIN files " " line)
  string(LENGTH "\${line}\${file}" length)
  math(EXPR RESULT "(\${RESULT} + \${length}) % 1000003")
endforeach()`;

const calls = (size) => `
macro(give name value)
  set(\${name} \${value} PARENT_SCOPE)
endmacro()
function(add out)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LEFT;RIGHT" "")
  math(EXPR sum "(\${arg_LEFT} + \${arg_RIGHT}) % 1000003")
  give(\${out} \${sum})
endfunction()
function(descend depth total out)
  if(depth GREATER 0)
    math(EXPR below "\${depth} - 1")
    descend(\${below} \${total} total)
  endif()
  add(total LEFT \${total} RIGHT \${depth})
  give(\${out} \${total})
endfunction()
set(RESULT \${SEED})
foreach(i RANGE 1 ${size})
  descend(25 \${RESULT} RESULT)
endforeach()`;

const queue = (size) => `
set(RESULT \${SEED})
foreach(round RANGE 1 ${size})
  set(queue \${RESULT})
  set(seen)
  while(queue)
    list(POP_FRONT queue node)
    if(node IN_LIST seen)
      continue()
    endif()
    list(APPEND seen \${node})
    math(EXPR a "(\${node} * 3 + 1) % 41 + 1")
    math(EXPR b "(\${node} + 7) % 41 + 1")
    list(APPEND queue \${a})
    list(INSERT queue 0 \${b})
  endwhile()
  list(GET seen -1 last)
  list(REMOVE_AT seen 0)
  list(LENGTH seen length)
  math(EXPR RESULT "(\${RESULT} + \${last} + \${length}) % 40 + 1")
endforeach()`;

const strings = (size) => `
set(RESULT \${SEED})
foreach(i RANGE 1 ${50 * size})
  set(path "src/module_\${i}/file_\${RESULT}.cpp")
  get_filename_component(name "\${path}" NAME_WE)
  string(TOUPPER "\${name}" upper)
  string(REPLACE "/" "_" flat "\${path}")
  string(SUBSTRING "\${flat}" 4 8 part)
  string(REGEX REPLACE "[0-9]+" "N" shape "\${upper}\${part}")
  string(FIND "\${flat}" "file" at)
  string(LENGTH "\${shape}" length)
  math(EXPR RESULT "(\${RESULT} + \${length} + \${at}) % 1000003")
endforeach()`;

const sieve = (size) => `
set(n ${25 * size})
set(RESULT \${SEED})
foreach(i RANGE 2 \${n})
  if(NOT DEFINED c_\${i})
    math(EXPR RESULT "\${RESULT} + 1")
    math(EXPR j "\${i} * 2")
    while(j LESS_EQUAL n)
      set(c_\${j} 1)
      math(EXPR j "\${j} + \${i}")
    endwhile()
  endif()
endforeach()`;

const forwarding = (size) => `
function(inner out)
  set(copy \${ARGN})
  list(LENGTH copy length)
  set(\${out} \${length} PARENT_SCOPE)
endfunction()
function(outer out)
  inner(length \${ARGN} more)
  set(\${out} \${length} PARENT_SCOPE)
endfunction()
set(RESULT \${SEED})
foreach(round RANGE 1 ${size})
  set(all)
  foreach(i RANGE 1 20)
    set(all \${all} a_\${i}.c b_\${i}.c c_\${RESULT}.c)
    outer(length \${all})
    math(EXPR RESULT "(\${RESULT} + \${length}) % 1000003")
  endforeach()
endforeach()`;

export const WORKLOADS = { loops, lists, calls, queue, strings, sieve, forwarding };

export const appending = (size) => `
set(items \${SEED})
foreach(i RANGE 1 ${size})
  list(APPEND items item\${i})
endforeach()
list(LENGTH items length)
list(GET items 0 first)
math(EXPR RESULT "\${first} + \${length}")`;
