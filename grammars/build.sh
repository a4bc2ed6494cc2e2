#!/bin/sh
# Regenerates src/parser.c and tree-sitter-cmake.wasm from grammar.js and src/scanner.c.
# Needs tree-sitter 0.25 (cargo install --locked tree-sitter-cli --version 0.25.10), clang, lld and wasi-libc.
# The committed wasm comes from Debian 12's packages, which reproduce it byte for byte.
set -eu
cd "$(dirname "$0")"

for tool in tree-sitter clang wasm-ld; do
  command -v "$tool" >/dev/null || { echo "$0: $tool is not on PATH" >&2; exit 1; }
done

objects=$(mktemp -d)
trap 'rm -r "$objects"' EXIT

tree-sitter generate
for unit in parser scanner; do
  # web-tree-sitter loads Emscripten side modules. Only the C headers come from WASI.
  clang --target=wasm32-unknown-emscripten -D__wasi__ -isystem "${WASI_INCLUDE:-/usr/include/wasm32-wasi}" \
    -O2 -fPIC -fvisibility=hidden -Wall -Isrc -c "src/$unit.c" -o "$objects/$unit.o"
done
wasm-ld --experimental-pic -shared --strip-debug --export=tree_sitter_cmake \
  "$objects/parser.o" "$objects/scanner.o" -o tree-sitter-cmake.wasm
chmod -x tree-sitter-cmake.wasm
