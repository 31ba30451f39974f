/**
 * A mistake in what the user gave us. The message says what was found, what was expected and what to do
 * next; the command line prints it without a stack trace and exits with status 2.
 */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** Returns `value` if it is a number from `min` to `max`, and names the broken limit otherwise. */
export function requireRange(what: string, value: number, min: number, max: number, unit = ''): number {
  if (value >= min && value <= max) return value;
  const suffix = unit && ` ${unit}`;
  throw new InputError(`${what} is ${value}${suffix}, outside ${min} to ${max}${suffix}.`);
}
