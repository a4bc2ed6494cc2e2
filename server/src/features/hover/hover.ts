import { preferActive } from '../../analysis/analysis.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { variableAt } from '../../queries/accesses.ts';
import { memoized } from '../../queries/building.ts';
import { distinctLocations, projectLocation } from '../../queries/locations.ts';
import { isTemplate, placeholderAt } from '../../queries/templates.ts';
import { type Located, argumentSpan, commandNameSpan, commentAt, locate } from '../../syntax/locate.ts';
import type { ListFile } from '../../syntax/tree.ts';
import { documentationAt } from '../documentation/documentation.ts';
import { paragraphs } from '../markdown.ts';
import { declarationLocations, describeType, targetAt } from '../navigation/targets.ts';
import { argumentHover, argumentRemark, conditionHover } from './command.ts';
import { packageSummary } from './package.ts';
import { type Hover, heading, links } from './parts.ts';
import { variableHover } from './variable.ts';

/** `offer` is a link that is shown with the values that wait for the first configure. */
export function hoverAt(snapshot: Snapshot, file: ListFile, offset: number, offer?: string): Hover | undefined {
  const given = hoversOf(snapshot)(file);
  if (!given.has(offset)) given.set(offset, newHover(snapshot, file, offset, offer));
  return given.get(offset);
}

/** Whether the hover needs the run only as far as its command. Any other word may name a target that is added later. */
export function isAboutItsCommand(snapshot: Snapshot, file: ListFile, offset: number): boolean {
  return !locate(file, offset)?.argument || variableAt(snapshot, file, offset) !== undefined;
}

/** By offset. People point at the same places again while they read. */
const hoversOf = memoized<Snapshot, (file: ListFile) => Map<number, Hover | undefined>>(() =>
  memoized(() => new Map()),
);

function newHover(snapshot: Snapshot, file: ListFile, offset: number, offer: string | undefined): Hover | undefined {
  if (isTemplate(snapshot, file)) return templateHover(snapshot, file, offset, offer);
  const located = locate(file, offset);
  if (!located || commentAt(file, offset)) return undefined;
  const { command, argument, argumentIndex } = located;
  const mention = variableAt(snapshot, file, offset);
  if (mention) return variableHover(snapshot, mention, argumentRemark(snapshot, command, argumentIndex), offer);
  const found = argumentIndex <= 0 ? packageHover(snapshot, file, offset, located) : undefined;
  if (found) return found;
  if (!argument) {
    const name = commandNameSpan(command);
    const outcome = offset <= name.end ? conditionHover(snapshot, command, name) : undefined;
    return outcome ?? documentationAt(snapshot, file, offset);
  }
  return (
    targetHover(snapshot, file, offset) ??
    documentationAt(snapshot, file, offset) ??
    argumentHover(snapshot, command, argumentIndex) ??
    conditionHover(snapshot, command, argumentSpan(command, argument))
  );
}

/** On the name of find_package() or of its package. The manual's entry for that name follows. */
function packageHover(snapshot: Snapshot, file: ListFile, offset: number, located: Located): Hover | undefined {
  const { command, argument } = located;
  const span = argument ? argumentSpan(command, argument) : commandNameSpan(command);
  const summary = command.name === 'find_package' && offset <= span.end && packageSummary(snapshot, command);
  if (!summary) return undefined;
  const manual = documentationAt(snapshot, file, offset)?.markdown;
  return { markdown: paragraphs([summary, manual && '---', manual]), span };
}

/** The code in a template runs elsewhere, so only its placeholders have values. */
function templateHover(snapshot: Snapshot, file: ListFile, offset: number, offer?: string): Hover | undefined {
  const placeholder = placeholderAt(snapshot, file, offset);
  if (!placeholder) return commentAt(file, offset) ? undefined : documentationAt(snapshot, file, offset);
  const mention = variableAt(snapshot, file, offset);
  if (!mention) {
    const markdown = paragraphs([
      heading(placeholder.name, ['placeholder']),
      'No `configure_file()` call in this build is known to fill it in',
    ]);
    return { markdown, span: placeholder };
  }
  const calls = distinctLocations(preferActive(mention.reads).map(({ step }) => projectLocation(snapshot, step)));
  return variableHover(snapshot, mention, `Filled in at ${links(snapshot, calls)}`, offer);
}

function targetHover(snapshot: Snapshot, file: ListFile, offset: number): Hover | undefined {
  const target = targetAt(snapshot, file, offset);
  if (!target) return undefined;
  const [first] = target.declarations;
  const locations = declarationLocations(snapshot, target.declarations);
  const added = first.step.inactive ? 'Added only by inactive code, at' : 'Added at';
  const markdown = paragraphs([
    heading(target.name, [describeType(first)]),
    locations.length > 0 ? `${added} ${links(snapshot, locations)}` : undefined,
  ]);
  return { markdown, span: target.span };
}
