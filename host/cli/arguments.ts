import { InvalidArgumentError } from 'commander';

/** Parses a flag's number, with a decimal point or a decimal comma. */
export function numberArgument(text: string): number {
  const plain = text.trim().replace('−', '-');
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(plain)) {
    throw new InvalidArgumentError('The comma could mark decimals or thousands. Write it without one.');
  }
  if (!/^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,2})?$/i.test(plain)) {
    throw new InvalidArgumentError('Expected a number, without a unit.');
  }
  return Number(plain.replace(',', '.'));
}
