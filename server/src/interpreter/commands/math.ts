import { evaluate } from '../../text/arithmetic.ts';
import type { Call, Handler, Subcommands } from '../machine/call.ts';

export const MATH: Subcommands = {
  subcommands: {
    EXPR: { arity: [3, 5], outputs: [1], shape: 'word', run: expr },
    INCREMENT: stepping(1n),
    DECREMENT: stepping(-1n),
  },
};

function stepping(amount: bigint): Handler {
  const run = (call: Call): void => {
    const text = call.known(call.getForUpdate(1)) ?? call.fail(`The variable "${call.word(1)}" is not set.`, 1);
    if (!/^\s*[+-]?\d+$/.test(text)) call.fail(`${call.word(1)} holds "${text}", which is not a whole number.`, 1);
    call.set(1, String(BigInt.asIntN(64, BigInt(text) + amount)));
  };
  return { arity: [2, 2], since: '4.5', outputs: [1], shape: 'word', run };
}

function expr(call: Call): void {
  call.setInPassing(1, 'ERROR');
  const format = call.has(3) ? outputFormat(call) : 'DECIMAL';
  const expression = call.word(2);
  call.spend(expression.length >> 3);
  const result = evaluate(expression);
  if (typeof result === 'string') call.fail(`The expression "${expression}" ${result}.`, 2);
  call.set(1, format === 'DECIMAL' ? String(result) : `0x${BigInt.asUintN(64, BigInt(result)).toString(16)}`);
}

function outputFormat(call: Call): string {
  if (call.word(3) !== 'OUTPUT_FORMAT') call.fail('The expression must be one argument: put it in quotes.', 3);
  const format = call.has(4) ? call.word(4) : '';
  if (format === 'DECIMAL' || format === 'HEXADECIMAL') return format;
  return call.fail('OUTPUT_FORMAT must be followed by DECIMAL or HEXADECIMAL.', 3);
}
