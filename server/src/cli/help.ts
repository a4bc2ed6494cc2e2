export const HELP = `Shows what CMake variables hold and where they are misused, without running CMake.

Usage:
  cmake-lens check [PATH...]       report mistakes in projects or files
      --format text|json|sarif|github
      --fix                        apply the safe fixes
      --baseline FILE              report only the findings that FILE does not list
      --update-baseline            write the present findings to that file
  cmake-lens values [PATH]         list the value of every \${...}
      --format text|json
  cmake-lens explain NAME [PATH]   show how a variable or a property gets its value
      --at FILE:LINE               only what leads to its value there
      --target NAME                the property of this target
  cmake-lens cache [PATH]          list the cache entries that differ from the project's defaults
      --format text|json
  cmake-lens targets [PATH]        list what each target is compiled and linked with, and why
      --target NAME                only this target; may be repeated
      --config NAME                for this configuration, such as Debug
      --format text|json
  cmake-lens diff [PATH]           tell what a change does to the build
      --base DIR, --base-rev REV   compare with another folder or a Git revision
      --with NAME=VALUE            compare with this cache entry added; may be repeated
      --with-preset NAME, --with-platform NAME
      --format text|json|markdown
  cmake-lens --stdio               run the language server

PATH is a folder or a list file; the default is the working directory.

The configuration to analyse:
  -B, --build-dir DIR              the build directory; it need not exist yet
      --preset NAME                a configure preset
  -D, --define NAME[:TYPE]=VALUE   a cache entry; may be repeated
      --fresh                      a first configure, even if there is a cache
      --platform Linux|macOS|Windows
      --machine this|any           this: use the environment and the packages here; the default is any
      --env NAME=VALUE             an environment variable; may be repeated
      --cmake PATH                 the CMake whose modules are read
  -P, --script                     take the file for a script run by cmake -P

  -h, --help
      --version

Exit status: 0 clean, 1 check found a warning or an error or diff found a change, 2 bad usage or unreadable input.
`;
