import { replace } from './common/edits.ts';
import { operandsOf } from './common/operands.ts';
import { placeOf } from './common/sites.ts';
import type { Fix } from './finding.ts';
import type { Rule } from './rule.ts';

export const envInCondition: Rule = {
  code: 'env-in-condition',
  severity: 'warning',
  summary: 'A condition that names an environment variable in a way that does not test it.',
  *check({ source, commands }) {
    if (!source.text.includes('ENV{')) return;
    for (const command of commands) {
      for (const { argument, role, operator } of operandsOf(command)) {
        const [, dollar, name] = /^(\$?)(ENV\{(?:[^{}]|\$\{[^{}]*\})+\})$/.exec(argument.text) ?? [];
        if (!name || Boolean(dollar) !== (operator === 'DEFINED')) continue;
        if (!dollar && role !== 'truth' && argument.delimiter !== 'unquoted') continue;
        const place = placeOf(command, argument);
        const change = (text: string): Fix => ({ title: `Change to ${text}`, edits: [replace(place, text)] });
        if (dollar) {
          const message = `DEFINED $${name} tests a CMake variable that is named by the value, not the environment.`;
          yield { place, message, fixes: [{ ...change(name), safe: true }] };
        } else if (role === 'truth') {
          const message = `${name} is always false: a condition does not look in the environment for a bare name.`;
          yield { place, message, fixes: [change(`DEFINED ${name}`), change(`"$${name}"`)] };
        } else {
          const message = `${operator} gets the text ${name} itself, not the environment variable's value.`;
          yield {
            place,
            message,
            fixes: [operator === 'IN_LIST' && role === 'right' ? undefined : { ...change(`"$${name}"`), safe: true }],
          };
        }
      }
    }
  },
};
