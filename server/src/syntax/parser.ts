import { Language, Parser as TreeSitter } from 'web-tree-sitter';
import { buildBlocks } from './blocks.ts';
import { Converter } from './convert.ts';
import { EditableFile } from './editable-file.ts';
import { SourceText } from './source.ts';
import type { ListFile } from './tree.ts';
import { Version } from './version.ts';

export type { EditableFile };

export class Parser {
  private constructor(private readonly converter: Converter) {}

  /** Takes the bytes of web-tree-sitter.wasm and of tree-sitter-cmake.wasm. */
  static async load(wasm: { runtime: Uint8Array; grammar: Uint8Array }): Promise<Parser> {
    await TreeSitter.init({ wasmBinary: wasm.runtime, locateFile: (name: string) => name });
    return new Parser(new Converter(new TreeSitter().setLanguage(await Language.load(wasm.grammar))));
  }

  parse(path: string, text: string): ListFile {
    return this.parseVersion(path, text);
  }

  /**
   * Opens a file for editing. If `parsed` has this path and text its commands are reused, and later edits move them.
   */
  open(path: string, text: string, parsed?: ListFile): EditableFile {
    const available = parsed instanceof Version && !parsed.owned && parsed.source.path === path;
    const adoptable = available && parsed.text === text && parsed.source.text === text;
    return new EditableFile(this.converter, adoptable ? parsed : this.parseVersion(path, text));
  }

  private parseVersion(path: string, text: string): Version {
    const source = new SourceText(path, text);
    const content = this.converter.convert(source, { start: 0, end: text.length });
    return new Version(source, content, buildBlocks(content.commands, []));
  }
}
