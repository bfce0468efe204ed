import { alternatives, quote } from '../errors.js';

/** More names than this would bury the message. */
const MOST_OFFERED = 8;

/** How to pick one of the variables that a file holds. */
export function adviceOnVariables(names: readonly string[]): string {
  const keys = names.slice(0, MOST_OFFERED).map((name) => `,var=${name}`);
  return `add ${alternatives(keys)}`;
}

export const listed = (names: readonly string[]): string => names.slice(0, MOST_OFFERED).map(quote).join(', ');
