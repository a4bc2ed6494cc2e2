/**
 * Remembers that something was written under a name that is only partly known, such as a property of an unknown
 * target. Each family of names has one key, which many commands read and few write.
 */
import { derived } from '../../text/rewriting.ts';
import type { Condition } from '../../values/condition.ts';
import { keySource } from '../../values/fresh-keys.ts';
import { itemsOf } from '../../values/join.ts';
import { anyOf, extendList } from '../../values/lists.ts';
import { alternatives } from '../../values/narrow.ts';
import { type Text, asText, concat, knownEnd, knownStart } from '../../values/value.ts';
import type { Call } from '../machine/call.ts';

/** From here on, any name in the family that `name` may stand for is in doubt. Without a name, all are. */
export function markUnknown(call: Call, family: string, name?: Text): void {
  if (keySource() && /^(?:target\/|[A-Z]+$)/.test(family))
    call.setState(causeKey(family), derived('doubt', concat([asText(call.state(causeKey(family))), call.unknown()])));
  const old = asText(call.state(keyOf(family)));
  const present = itemsOf(old).flatMap(({ text, when }) => (when === true ? [text] : []));
  const added = patternsOf(name).filter((pattern) => !present.includes(pattern));
  if (added.length === 0 || present.includes(ANY)) return;
  const items = added.map((text) => ({ text, when: true }));
  call.setState(keyOf(family), extendList(old, items, 'back'));
}

export function isMarkedUnknown(call: Call, family: string, name: string): Condition {
  const patterns = call.state(keyOf(family));
  if (patterns === null) return false;
  const spelled = encode(name);
  const matching = itemsOf(asText(patterns)).filter(({ text }) => typeof text !== 'string' || matches(text, spelled));
  return anyOf(matching);
}

/** In a run that is compared with another: an unknown that stands for the commands that have put the family in doubt. */
export function causeKey(family: string): string {
  return `cause-of-doubt/${family}`;
}

/** A pattern is a name, or its beginning and end with this between them. */
const ANY = '*';

function keyOf(family: string): string {
  return `unknown-members/${family}`;
}

function patternsOf(name: Text | undefined): string[] {
  if (name === undefined) return [ANY];
  const known = alternatives(name);
  if (known) return known.map((text) => encode(text || ANY));
  return [[knownStart(name), knownEnd(name)].map(encode).join(ANY)];
}

function matches(pattern: string, name: string): boolean {
  const [start, end] = pattern.split(ANY) as [string, string?];
  return end === undefined ? name === start : name.startsWith(start) && name.endsWith(end);
}

/** Patterns are list elements. Names that differ only in such characters are taken for the same, which is safe. */
function encode(text: string): string {
  return text.replace(/[*;[\]\\]/g, '?');
}
