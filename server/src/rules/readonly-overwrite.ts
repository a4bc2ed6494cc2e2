import { guardTest } from './common/flow.ts';
import { acrossProject } from './common/indexes.ts';
import { isInProject, lineOf, placeOf, siteOfWrite } from './common/sites.ts';
import { overwritesIn } from './read-only.ts';
import type { Rule } from './rule.ts';

export const readonlyOverwrite: Rule = {
  code: 'readonly-overwrite',
  severity: 'warning',
  summary: 'A write to a read-only variable.',
  check: acrossProject(function* (snapshot) {
    for (const [write, { reason, declaration }] of overwritesIn(snapshot)) {
      const { name, step } = write;
      const site = siteOfWrite(write, snapshot);
      if (!site || (step!.inactive && isFallbackFor(name, step!, snapshot))) continue;
      const where = declaration ? ` (${lineOf(declaration, site.command, snapshot)})` : '';
      const inHelper = site.command !== step!.command && isInProject(step!.command, snapshot);
      yield {
        place: placeOf(site.command, site.argument),
        subject: name,
        message: `Variable ${name} is read-only: ${reason}${where}.`,
        related: [
          declaration && { ...declaration, message: `${name} is made read-only here` },
          inHelper ? { ...placeOf(step!.command), message: `${name} is written here` } : undefined,
        ],
      };
    }
  }),
};

/** Whether the step runs only if the variable is not set, or false: the way to give it a default. */
const isFallbackFor = guardTest(({ args }) =>
  args.flatMap(({ text }, index) => (['DEFINED', 'NOT'].includes(args[index - 1]?.text) ? text : [])),
);
