/** A dependency provider, through which a package manager answers find_package() and FetchContent. */
import type { Condition } from '../../../values/condition.ts';
import { isTruthy } from '../../../values/truth.ts';
import type { Call } from '../../machine/call.ts';

const PROVIDER_KEY = 'find/provider';

/** cmake_language(SET_DEPENDENCY_PROVIDER). FetchContent learns of the provider through a global property. */
export function setProvider(call: Call): void {
  const [, command, , ...methods] = call.words();
  const providerOf = (method: string): string | null => (methods.includes(method) && command) || null;
  call.setState(PROVIDER_KEY, providerOf('FIND_PACKAGE'));
  call.setState('global/__FETCHCONTENT_MAKEAVAILABLE_SERIAL_PROVIDER', providerOf('FETCHCONTENT_MAKEAVAILABLE_SERIAL'));
}

/** Passes the arguments of find_package() to the provider, if there is one, and tells whether it has the package. */
export function askProvider(call: Call, name: string): Condition {
  const provider = call.known(call.state(PROVIDER_KEY));
  if (provider === null) return false;
  call.invoke(provider, ['FIND_PACKAGE', ...call.texts.slice(0, call.count)]);
  return isTruthy(call.peek(`${name}_FOUND`));
}
