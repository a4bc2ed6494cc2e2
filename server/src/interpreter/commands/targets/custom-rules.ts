/** add_custom_rule() and discover_tests(), which say how files and tests are made once configuring is over. */
import { type Condition, atom, or } from '../../../values/condition.ts';
import { isDefined, keyOf } from '../../../values/value.ts';
import type { Call, CommandTable, Directory, Handler } from '../../machine/call.ts';
import { markUnknown, isMarkedUnknown } from '../../unseen/unknown-members.ts';
import { projectOnly } from '../project-only.ts';
import type { RunningCall } from '../running-call.ts';
import { runUnknownCommand } from '../unknown-command.ts';

const { add_custom_rule, discover_tests } = projectOnly<RunningCall>({
  add_custom_rule: { run: addRule, approximate: (call) => markUnknown(call, 'RULE-name', call.texts.at(0)) },
  discover_tests: {},
});

export const RULE_COMMANDS: CommandTable<RunningCall> = {
  add_custom_rule: newIn('4.5', add_custom_rule),
  discover_tests: newIn('4.4', discover_tests),
};

/** As if(RULE). Names in upper case are reserved for CMake's own rules. */
export function ruleExists(call: Call, name: string): Condition {
  let exists = isDefined(call.state(ruleKey(name)));
  for (let directory: Directory | undefined = call.directory; directory; directory = directory.parent) {
    exists = or(exists, isDefined(call.state(ruleKey(name, directory))));
  }
  const mayBeUnseen =
    call.afterUnseenCode || name === name.toUpperCase() || isMarkedUnknown(call, 'RULE-name', name) !== false;
  return or(exists, mayBeUnseen && atom(`RULE ${name} ${call.directory.binary} ${keyOf(call.unseenCode)}`, ''));
}

function addRule(call: Call): void {
  const isGlobal = call.rest(1).some(({ text, when }) => text === 'GLOBAL' && call.decide(when));
  call.setState(ruleKey(call.word(0), isGlobal ? undefined : call.directory), 'ON');
}

function ruleKey(name: string, directory?: Directory): string {
  return `rule/${directory?.binary ?? ''}/${name}`;
}

/** With an older CMake, a package that we cannot see may define a function of the same name. */
function newIn(version: string, handler: Handler<RunningCall>): Handler<RunningCall> {
  return { ...handler, run: (call) => (call.atLeast(version) ? handler.run?.(call) : runUnknownCommand(call)) };
}
