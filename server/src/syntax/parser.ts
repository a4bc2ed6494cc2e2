import { Language, Parser as TreeSitter, type Tree } from 'web-tree-sitter';
import { Converter } from './convert.ts';
import { EditableFile, type Grammar } from './editable-file.ts';
import { SourceText } from './source.ts';
import type { ListFile } from './tree.ts';
import { Version } from './version.ts';

export type { EditableFile };

export class Parser {
  private constructor(private readonly grammar: Grammar) {}

  /** Takes the bytes of web-tree-sitter.wasm and of tree-sitter-cmake.wasm. */
  static async load(wasm: { runtime: Uint8Array; grammar: Uint8Array }): Promise<Parser> {
    await TreeSitter.init({ wasmBinary: wasm.runtime, locateFile: (name: string) => name });
    const treeSitter = new TreeSitter().setLanguage(await Language.load(wasm.grammar));
    const converter = new Converter();
    return new Parser({
      parse: (text, edited) => parseText(treeSitter, text, edited),
      convert: (tree, source, range) => converter.convert(tree, source, range),
    });
  }

  parse(path: string, text: string): ListFile {
    return this.parseVersion(path, text);
  }

  /** Takes over `parsed` if it has this path and text, so that its commands keep their identity. Edits then move them. */
  open(path: string, text: string, parsed?: ListFile): EditableFile {
    const adoptable = parsed instanceof Version && !parsed.owned && parsed.source.path === path && parsed.text === text;
    return new EditableFile(this.grammar, adoptable ? parsed : this.parseVersion(path, text));
  }

  private parseVersion(path: string, text: string): Version {
    const source = new SourceText(path, text);
    const tree = this.grammar.parse(text);
    try {
      return new Version(source, this.grammar.convert(tree, source, { start: 0, end: text.length }));
    } finally {
      tree.delete();
    }
  }
}

/** web-tree-sitter copies what it is given one character at a time, and a reparse needs only a few lines. */
const CHUNK_LENGTH = 1024;

function parseText(treeSitter: TreeSitter, text: string, edited: Tree | undefined): Tree {
  // Generated lexers take NUL for the end of the text.
  const readable = text.replaceAll('\0', '?');
  return treeSitter.parse((index) => readable.slice(index, index + CHUNK_LENGTH), edited)!;
}
