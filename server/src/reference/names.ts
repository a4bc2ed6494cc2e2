/** Names as the manual gives them, where a placeholder stands for many: CMAKE_<LANG>_FLAGS_<CONFIG>. */
export class NameTable {
  private tables: { readonly plain: ReadonlySet<string>; readonly patterns: readonly Pattern[] } | undefined;

  constructor(private readonly load: () => readonly string[]) {}

  /**
   * The entry that describes a name. One like <PackageName>_ROOT fits too many to prove anything, so it counts only
   * if `isOwner` accepts what stands for the placeholder.
   */
  find(name: string, isOwner: (name: string) => boolean = () => false): string | undefined {
    const { plain, patterns } = this.built();
    if (plain.has(name)) return name;
    return patterns.find(
      ({ ends: [start, end], expression, isOwned }) =>
        name.startsWith(start) && expression.test(name) && (!isOwned || isOwner(name.slice(0, -end.length))),
    )?.entry;
  }

  /** The plain names, and what the patterns give for these languages and the usual configurations. */
  spellings(languages: readonly string[]): string[] {
    const { plain, patterns } = this.built();
    const spelled = patterns
      .flatMap(({ entry }) => fill(entry, '<LANG>', languages))
      .flatMap((entry) => fill(entry, '<CONFIG>', CONFIGURATIONS))
      .filter((entry) => !entry.includes('<'));
    return [...new Set([...plain, ...spelled])];
  }

  private built(): NonNullable<NameTable['tables']> {
    if (this.tables) return this.tables;
    const entries = this.load();
    const patterns = entries.filter((entry) => entry.includes('<')).map(toPattern);
    patterns.sort((a, b) => b.fixedLength - a.fixedLength);
    return (this.tables = { plain: new Set(entries.filter((entry) => !entry.includes('<'))), patterns });
  }
}

export const LANGUAGES: readonly string[] =
  'C CXX CSharp CUDA OBJC OBJCXX Fortran HIP ISPC Swift ASM ASM_NASM ASM_MARMASM ASM_MASM ASM-ATT RC'.split(' ');

const CONFIGURATIONS = ['DEBUG', 'RELEASE', 'RELWITHDEBINFO', 'MINSIZEREL'];
const OWNED = /^<(?:PROJECT-NAME|PackageName)>/;
const PLACEHOLDER = /(<[^>]*>)/;

const PLACEHOLDERS = new Map([
  ['<LANG>', `(?:${LANGUAGES.join('|')})`],
  ['<lang>', `(?:${LANGUAGES.join('|')})`],
  ['<CONFIG>', '[A-Z][A-Z0-9]*'],
  ['<NNNN>', '\\d{4}'],
  ['<n>', '\\d+'],
]);

interface Pattern {
  readonly entry: string;
  readonly expression: RegExp;
  /** What stands before the first placeholder, and after the last. */
  readonly ends: readonly [string, string];
  readonly isOwned: boolean;
  readonly fixedLength: number;
}

function toPattern(entry: string): Pattern {
  const parts = entry.split(PLACEHOLDER);
  const source = parts.map((part, index) =>
    index % 2 === 1 ? (PLACEHOLDERS.get(part) ?? '.+') : part.replace(/\W/g, '\\$&'),
  );
  const fixedLength = parts.filter((_, index) => index % 2 === 0).join('').length;
  const expression = new RegExp(`^${source.join('')}$`);
  return { entry, expression, ends: [parts[0], parts.at(-1)!], isOwned: OWNED.test(entry), fixedLength };
}

function fill(entry: string, placeholder: string, words: readonly string[]): string[] {
  return entry.includes(placeholder) ? words.map((word) => entry.replace(placeholder, word)) : [entry];
}
