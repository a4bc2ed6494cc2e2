import fs from 'node:fs';
import { parser } from '../../test/support/parser.mjs';

/**
 * The `${...}` in a project's files whose values a trace shows, as `{ place, written, values }`. The trace has whole
 * arguments, so only a reference that is alone in its argument can be cut out.
 */
export function sitesOf(trace, source) {
  const files = new Map();
  const sites = new Map();
  for (const json of trace.split('\n')) {
    const event = json.includes('"args"') ? JSON.parse(json) : undefined;
    if (!event?.file.startsWith(`${source}/`) || event.defer || UNRELIABLE.test(event.cmd)) continue;
    if (!files.has(event.file)) files.set(event.file, commandsByLine(event.file));
    const command = files.get(event.file).get(event.line);
    if (command?.name !== event.cmd.toLowerCase() || command.args.length !== event.args.length) continue;
    command.args.forEach(({ template }, index) => {
      const references = typeof template === 'string' ? [] : template.filter((part) => typeof part !== 'string');
      if (references.length !== 1) return;
      const [reference] = references;
      const position = template.indexOf(reference);
      const [before, after] = [template.slice(0, position).join(''), template.slice(position + 1).join('')];
      const expanded = event.args[index];
      if (!expanded.startsWith(before) || !expanded.endsWith(after)) return;
      const key = `${event.file}:${command.start + reference.offset}`;
      if (!sites.has(key)) sites.set(key, siteOf(command, reference));
      sites.get(key).values.add(expanded.slice(before.length, expanded.length - after.length));
    });
  }
  return [...sites.values()].map((site) => ({ ...site, values: [...site.values] }));
}

/** CMake traces a while() only once, and prints arguments of these others that it never evaluates. */
const UNRELIABLE = /^(?:while|else|end(?:if|foreach|while|function|macro|block))$/i;

function commandsByLine(file) {
  const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '') : '';
  const { commands, source } = parser.parse(file, text);
  return new Map(commands.map((command) => [source.positionAt(command.start).line + 1, command]));
}

function siteOf({ source, start }, { offset, length }) {
  const { line, character } = source.positionAt(start + offset);
  const written = source.text.slice(start + offset, start + offset + length);
  return { place: `${source.path}:${line + 1}:${character + 1}`, written, values: new Set() };
}
