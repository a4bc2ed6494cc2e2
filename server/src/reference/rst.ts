/** The block structure of reStructuredText, as far as CMake's manual uses it. Inline markup is left as written. */
export type Node =
  | { readonly kind: 'heading' | 'paragraph' | 'table'; readonly text: string }
  | { readonly kind: 'code'; readonly language: string; readonly text: string }
  /** `text` is the bullet or number, the term that is defined, or the signatures. */
  | { readonly kind: 'item' | 'term' | 'signature'; readonly text: string; readonly body: readonly Node[] }
  | { readonly kind: 'directive'; readonly name: string; readonly text: string; readonly body: readonly Node[] };

export function parseRst(text: string): Node[] {
  const lines = text.split('\n').map((line) => line.replaceAll('\t', '        ').trimEnd());
  return new BlockReader(lines, 0).read();
}

/** The nodes and all that they hold, in reading order. */
export function descendants(nodes: readonly Node[]): Node[] {
  return nodes.flatMap((node) => ('body' in node ? [node, ...descendants(node.body)] : [node]));
}

/** Removes the indentation that all lines share. */
export function dedent(lines: readonly string[]): string[] {
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, indentOf(line)) : least), Infinity);
  return lines.map((line) => line.slice(margin));
}

/** Text that is nested deeper than this is dropped. The manual nests about six levels deep. */
const MAX_DEPTH = 20;

const DIRECTIVE = /^\.\. ([\w:-]+)::(?: +(.*))?$/;
const COMMENT = /^\.\.( |$)/;
const FIELD = /^:([\w -]+):(?: +|$)/;
const BULLET = /^([*+-]|\d+\.|#\.) +/;
const UNDERLINE = /^([-=^"~*#+])\1+$/;
const TABLE_BORDER = /^(=+( +=+)+|\+[-+]+\+)$/;
const CODE_DIRECTIVES = new Set(['code-block', 'code', 'parsed-literal']);

class BlockReader {
  private index = 0;
  private readonly nodes: Node[] = [];

  constructor(
    private readonly lines: readonly string[],
    private readonly depth: number,
  ) {}

  read(): Node[] {
    while (this.index < this.lines.length && this.depth < MAX_DEPTH) {
      const line = this.lines[this.index];
      const next = this.lines[this.index + 1] ?? '';
      if (line === '' || UNDERLINE.test(line)) this.index++;
      else if (line.startsWith(' ')) this.readQuotation();
      else if (COMMENT.test(line)) this.readDirective(line);
      else if (TABLE_BORDER.test(line)) this.readTable();
      else if (BULLET.test(line)) this.readItem('item', BULLET);
      else if (FIELD.test(line)) this.readItem('term', FIELD);
      else if (UNDERLINE.test(next)) this.nodes.push({ kind: 'heading', text: this.lines[this.index++] });
      else if (next.startsWith(' ')) this.readTerm(line);
      else this.readParagraph();
    }
    return this.nodes;
  }

  private readQuotation(): void {
    for (const node of this.nested(this.takeIndented())) this.nodes.push(node);
  }

  private readDirective(line: string): void {
    this.index++;
    const block = this.takeIndented();
    const [, name, text = ''] = DIRECTIVE.exec(line) ?? [];
    if (name === undefined) return;
    const blank = block.includes('') ? block.indexOf('') : block.length;
    const head = block.slice(0, blank).filter((row) => !FIELD.test(row.trimStart()));
    const rest = block.slice(blank);
    if (name === 'signature') {
      this.nodes.push({ kind: 'signature', text: joinCode([text, ...head]), body: this.nested(dedent(rest)) });
    } else if (CODE_DIRECTIVES.has(name)) {
      this.nodes.push({ kind: 'code', language: text || name, text: joinCode(dedent([...head, ...rest])) });
    } else {
      this.nodes.push({ kind: 'directive', name, text, body: this.nested([...head, ...rest]) });
    }
  }

  private readTable(): void {
    const { lines } = this;
    const start = this.index++;
    const ended = (): boolean => lines[this.index] === '' && TABLE_BORDER.test(lines[this.index - 1]);
    while (this.index < lines.length && !ended()) this.index++;
    this.nodes.push({ kind: 'table', text: joinCode(lines.slice(start, this.index)) });
  }

  private readItem(kind: 'item' | 'term', opening: RegExp): void {
    const line = this.lines[this.index++];
    const [prefix, marker] = opening.exec(line)!;
    const body = this.nested([line.slice(prefix.length), ...this.takeIndented()]);
    this.nodes.push({ kind, text: marker, body });
  }

  private readTerm(text: string): void {
    this.index++;
    this.nodes.push({ kind: 'term', text, body: this.nested(this.takeIndented()) });
  }

  private readParagraph(): void {
    const rows = this.takeWhile((line) => line !== '');
    const text = rows.map((row) => row.trim()).join(' ');
    if (!text.endsWith('::')) {
      this.nodes.push({ kind: 'paragraph', text });
      return;
    }
    if (text !== '::') this.nodes.push({ kind: 'paragraph', text: text.replace(/ ::$|:$/, '') });
    this.nodes.push({ kind: 'code', language: '', text: joinCode(this.takeIndented()) });
  }

  private takeIndented(): string[] {
    return dedent(this.takeWhile((line) => line === '' || line.startsWith(' ')));
  }

  private takeWhile(belongs: (line: string) => boolean): readonly string[] {
    const start = this.index;
    while (this.index < this.lines.length && belongs(this.lines[this.index])) this.index++;
    return this.lines.slice(start, this.index);
  }

  private nested(lines: readonly string[]): Node[] {
    return new BlockReader(lines, this.depth + 1).read();
  }
}

function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

function joinCode(lines: readonly string[]): string {
  return lines.join('\n').replace(/^\n+/, '').trimEnd();
}
