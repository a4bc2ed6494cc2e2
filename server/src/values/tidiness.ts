import { sameCondition } from './condition.ts';
import { type Value, childrenOf, isFilled, isKnown } from './value.ts';

/** Whether the known pieces survive being split into arguments and joined: they make no empty element and escape none. */
export function isTidy(value: Value): boolean {
  const { starts, ends, untidy } = outlineOf(value);
  return !starts && !ends && !untidy;
}

/** What is possible for a text: a leading or trailing semicolon, being empty, or an empty element or escape inside. */
type Outline = Readonly<Record<'starts' | 'ends' | 'empty' | 'untidy', boolean>>;

function outlineOf(value: Value): Outline {
  if (isKnown(value)) {
    const text = value ?? '';
    return {
      starts: text.startsWith(';'),
      ends: text.endsWith(';'),
      empty: text === '',
      untidy: /;;|\\;|\\$/.test(text),
    };
  }
  if (value.kind === 'unknown') return { starts: false, ends: false, empty: value.shape !== 'word', untidy: false };
  const parts = childrenOf(value).map(outlineOf);
  if (value.kind === 'choice') return parts.reduce(eitherOf);
  if (value.kind === 'concat') return parts.reduce(followedBy);
  const untidy = value.items.some(({ text, when }, index) => {
    const { starts, ends, empty, untidy } = parts[index];
    return starts || ends || untidy || (empty && !sameCondition(isFilled(text), when));
  });
  return { starts: false, ends: false, empty: !value.items.some(({ when }) => when === true), untidy };
}

function eitherOf(a: Outline, b: Outline): Outline {
  return {
    starts: a.starts || b.starts,
    ends: a.ends || b.ends,
    empty: a.empty || b.empty,
    untidy: a.untidy || b.untidy,
  };
}

function followedBy(a: Outline, b: Outline): Outline {
  return {
    starts: a.starts || (a.empty && b.starts),
    ends: b.ends || (b.empty && a.ends),
    empty: a.empty && b.empty,
    untidy: a.untidy || b.untidy || (a.ends && b.starts),
  };
}
