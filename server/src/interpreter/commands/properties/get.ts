/** The commands that read properties. */
import { type Value, asText, choice, isDefined, orElse } from '../../../values/value.ts';
import type { Call, CommandTable } from '../../machine/call.ts';
import { projectOnly } from '../project-only.ts';
import { testExists } from '../targets/lookup.ts';
import { directoryOwner, namedDirectory } from './directory.ts';
import { globalOwner } from './global.ts';
import { directoriesOf, isScope, ownersOf, select } from './owners.ts';
import { type Scope, anything, definitionKey } from './store.ts';

export const PROPERTY_GETTERS: CommandTable = {
  get_property: {
    arity: [3],
    outputs: [0],
    run: (call) => call.set(0, getProperty(call)),
    approximate: (call) => call.set(0, anything(call)),
  },
  get_cmake_property: { arity: [2], outputs: [0], run: (call) => call.set(0, getCMakeProperty(call, call.word(1))) },
  get_directory_property: { arity: [2], outputs: [0], run: (call) => call.set(0, asText(getDirectoryProperty(call))) },
  ...projectOnly({
    get_target_property: {
      arity: [3, 3],
      outputs: [0],
      run: (call) =>
        call.set(0, orElse(read(call, 'TARGET', [call.word(1)], call.word(2)), `${call.word(0)}-NOTFOUND`)),
    },
    get_source_file_property: {
      arity: [3, 5],
      outputs: [0],
      run: (call) =>
        call.set(0, orElse(read(call, 'SOURCE', call.words(1, call.count - 1), call.word(call.count - 1)), 'NOTFOUND')),
    },
    get_test_property: { arity: [3], outputs: [-1], run: getTestProperty },
  }),
};

function read(call: Call, scope: Scope, operands: readonly string[], property: string): Value {
  const owner = ownersOf(call, scope, select(scope, operands)).at(0);
  return owner ? owner.get(property) : call.fail(`The scope ${scope} needs a name.`);
}

const QUESTIONS = ['SET', 'DEFINED', 'BRIEF_DOCS', 'FULL_DOCS'];

function getProperty(call: Call): Value {
  const [scope, ...words] = call.words(1);
  if (scope !== 'VARIABLE' && !isScope(scope)) call.fail(`"${scope}" is not a scope of properties.`, 1);
  const question = words.findLast((word) => QUESTIONS.includes(word));
  const operands = words.filter((word) => !QUESTIONS.includes(word));
  const keyword = operands.lastIndexOf('PROPERTY');
  const property = keyword < 0 ? undefined : operands.at(keyword + 1);
  if (!property) call.fail('PROPERTY and the name of a property are missing.');
  if (question && question !== 'SET') {
    const part = call.state(definitionKey(scope, property, question));
    const none = question === 'DEFINED' ? '0' : 'NOTFOUND';
    return orElse(part, call.configuration.mode === 'alone' ? call.unknown('word') : none);
  }
  const value = scope === 'VARIABLE' ? call.get(property) : read(call, scope, operands.slice(0, keyword), property);
  return question ? choice(isDefined(value), '1', '0') : value;
}

function getCMakeProperty(call: Call, property: string): Value {
  if (['VARIABLES', 'MACROS', 'COMPONENTS'].includes(property)) return call.unknown();
  return orElse(globalOwner(call).get(property), 'NOTFOUND');
}

function getDirectoryProperty(call: Call): Value {
  const named = call.word(1) === 'DIRECTORY';
  const directory = named ? namedDirectory(call, call.word(2)) : call.directory;
  const next = named ? 3 : 1;
  if (call.word(next) !== 'DEFINITION') return directoryOwner(call, directory).get(call.word(next));
  return directory.binary === call.directory.binary
    ? call.get(next + 1)
    : call.directoryVariable(directory, call.word(next + 1));
}

function getTestProperty(call: Call): void {
  const [name, property] = call.words(0, 2);
  const operands = [name, ...call.words(2, call.count - 1)];
  const exists = testExists(call, name, directoriesOf(call, select('TEST', operands))[0]);
  call.set(call.count - 1, exists === false ? 'NOTFOUND' : orElse(read(call, 'TEST', operands, property), 'NOTFOUND'));
}
