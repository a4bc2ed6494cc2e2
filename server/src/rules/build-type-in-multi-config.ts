import { MULTI_CONFIG } from '../analysis/configuration.ts';
import { writesOf } from '../analysis/analysis.ts';
import type { Read } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import type { Command } from '../syntax/tree.ts';
import { guardTest } from './common/flow.ts';
import { executionsOf } from './common/indexes.ts';
import { mentions } from './common/mentions.ts';
import { operandsOf, soleReferenceIn } from './common/operands.ts';
import { placeOf } from './common/sites.ts';
import type { Rule } from './rule.ts';

export const buildTypeInMultiConfig: Rule = {
  code: 'build-type-in-multi-config',
  severity: 'warning',
  summary: 'A test of CMAKE_BUILD_TYPE, which the chosen generator does not use.',
  *check({ commands }, snapshot) {
    const generator = multiConfigGenerator(snapshot);
    if (!generator) return;
    for (const command of commands) {
      for (const { argument, index, operator, other } of operandsOf(command)) {
        if (!/^(?:STREQUAL|MATCHES|IN_LIST)$/.test(operator) || /^(?:None)?$/i.test(other?.text ?? '')) continue;
        const reference = soleReferenceIn(argument);
        const isTest = executionsOf(command, snapshot).some(
          ({ step, reads }) =>
            !step.inactive &&
            reads.some((read) => read.place === (reference ?? index) && readsBuildType(read)) &&
            !asksForGenerator(command).length &&
            !isGuardedBy('generator', step, snapshot),
        );
        if (!isTest) continue;
        yield {
          place: placeOf(command, argument),
          message:
            `${generator} chooses the configuration at build time and ignores CMAKE_BUILD_TYPE, so this test ` +
            'comes out the same for Debug and Release. Use $<CONFIG:...> instead.',
        };
      }
    }
  },
};

/** The generator that the user, the preset or the build directory names, if it builds several configurations. */
function multiConfigGenerator({
  configuration: { generator, cache, environment, mode },
}: Snapshot): string | undefined {
  const name = generator ?? cache.get('CMAKE_GENERATOR')?.value ?? environment.get('CMAKE_GENERATOR') ?? '';
  // A preset that gives a build type as well builds only that configuration.
  const isChosen =
    Boolean(cache.get('CMAKE_BUILD_TYPE')?.value) && cache.get('CMAKE_BUILD_TYPE')?.origin !== 'cache-file';
  return mode === 'project' && !isChosen && MULTI_CONFIG.test(name) ? name : undefined;
}

/** Projects often compare a copy in upper or lower case. */
function readsBuildType({ name, binding }: Read): boolean {
  if (name === 'CMAKE_BUILD_TYPE') return true;
  const commands = writesOf(binding).map(({ step }) => step?.command);
  return commands.length === 1 && commands[0]?.name === 'string' && mentions(commands[0].args, 'CMAKE_BUILD_TYPE');
}

function asksForGenerator({ args }: Command): string[] {
  return args.some(({ text }) => /MULTI|CONFIGURATION_TYPES|CMAKE_GENERATOR/i.test(text)) ? ['generator'] : [];
}

const isGuardedBy = guardTest(asksForGenerator);
