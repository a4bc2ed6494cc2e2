/**
 * The JavaScript engine's own copy of a name or an option, which it tells from others by address. A slice of a file is compared
 * character by character, and through a slow call if it is long, each time that it is looked up as a variable or a keyword.
 */
export function interned(text: string): string {
  if (!NAME.test(text)) return text;
  keys[text] = true;
  const [name] = Object.keys(keys);
  delete keys[name];
  return name;
}

const NAME = /^[A-Za-z_/-][\w+=-]{0,99}$/;
const keys: Record<string, true> = Object.create(null);
