import { preferActive } from '../../analysis/analysis.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { variableAt } from '../../queries/accesses.ts';
import { memoized } from '../../queries/building.ts';
import { distinctLocations, projectLocation } from '../../queries/locations.ts';
import { isTemplate, placeholderAt } from '../../queries/templates.ts';
import { type Located, argumentSpan, commandNameSpan, commentAt, locate } from '../../syntax/locate.ts';
import type { ListFile } from '../../syntax/tree.ts';
import { documentationAt } from '../documentation/documentation.ts';
import { lines, paragraphs } from '../markdown.ts';
import { argumentHover, argumentRemark, conditionHover } from './command.ts';
import { expressionHover } from './expression.ts';
import { packageSummary } from './package.ts';
import { type Hover, heading, links } from './parts.ts';
import { isUsageCommand, receiversLine, targetHover } from './target.ts';
import { variableHover } from './variable.ts';

/** `offer` is a link that is shown with the values that wait for the first configure. */
export function hoverAt(snapshot: Snapshot, file: ListFile, offset: number, offer?: string): Hover | undefined {
  const given = hoversOf(snapshot)(file);
  if (!given.has(offset)) given.set(offset, newHover(snapshot, file, offset, offer));
  return given.get(offset);
}

/** Whether the hover needs the run only as far as its command. Any other word may name a target that is added later. */
export function isAboutItsCommand(snapshot: Snapshot, file: ListFile, offset: number): boolean {
  const located = locate(file, offset);
  if (!located?.argument) return true;
  return !isUsageCommand(located.command) && variableAt(snapshot, file, offset) !== undefined;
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
  const receivers = receiversLine(snapshot, command, argumentIndex);
  if (mention) {
    const remarks = lines([argumentRemark(snapshot, command, argumentIndex), receivers]);
    return variableHover(snapshot, mention, remarks || undefined, offer);
  }
  const found = argumentIndex <= 0 ? packageHover(snapshot, file, offset, located) : undefined;
  if (found) return found;
  if (!argument) {
    const name = commandNameSpan(command);
    const outcome = offset <= name.end ? conditionHover(snapshot, command, name) : undefined;
    return outcome ?? documentationAt(snapshot, file, offset);
  }
  const span = argumentSpan(command, argument);
  const manual = (): Hover | undefined => documentationAt(snapshot, file, offset);
  const target = targetHover(snapshot, file, offset);
  const expression = target ? undefined : expressionHover(snapshot, command, offset);
  const hover =
    target ??
    expression ??
    manual() ??
    argumentHover(snapshot, command, argumentIndex) ??
    conditionHover(snapshot, command, span);
  const reference = expression && manual()?.markdown;
  const markdown = paragraphs([hover?.markdown, receivers, reference && '---', reference]);
  return markdown ? { markdown, span: hover?.span ?? span } : undefined;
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
