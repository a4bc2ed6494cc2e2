import type { Converter } from './convert.ts';
import { reparse } from './reparse.ts';
import type { ListFile, Source } from './tree.ts';
import type { Version } from './version.ts';

/** A file that is open in an editor. */
export class EditableFile {
  constructor(
    private readonly converter: Converter,
    private version: Version,
  ) {
    version.owned = true;
  }

  /** The current text. It changes with each edit, while the commands are updated only when `file` is next read. */
  get source(): Source {
    return this.version.source;
  }

  get file(): ListFile {
    if (this.source.text !== this.version.text) {
      this.version = reparse(this.converter, this.version);
      this.version.owned = true;
    }
    return this.version;
  }

  edit(start: number, end: number, text: string): void {
    const old = this.source.text;
    this.replace(old.slice(0, start) + text + old.slice(end));
  }

  replace(text: string): void {
    this.version.source.text = text;
  }

  /** Ends editing, after which the last `file` can be opened again. */
  dispose(): void {
    this.version.owned = false;
  }
}
