const SMALLEST_REMAINDER = 1e-7;
const MAX_DECIMALS = 12;

/**
 * Prints a number as Espruino does: digit by digit in floating point, giving up after 11 decimals or when little
 * is left. So 0.1 + 0.2 prints as 0.3, and a double does not survive a trip through text.
 */
export function formatNumber(value: number, radix = 10, decimals?: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (decimals === undefined && (value | 0) === value) return value.toString(radix);
  if (value < 0) return `-${formatNumber(-value, radix, decimals)}`;
  if (radix !== 10 || decimals !== undefined || (value < 1e21 && value >= 1e-6)) {
    return digits(value, radix, decimals);
  }
  let [mantissa, exponent] = [value, 0];
  for (; mantissa > 1e5; exponent += 5) mantissa /= 1e5;
  for (; mantissa > 10; exponent++) mantissa /= 10;
  for (; mantissa < 1e-5; exponent -= 5) mantissa *= 1e5;
  for (; mantissa < 1; exponent--) mantissa *= 10;
  return `${digits(mantissa, radix)}e${exponent > 0 ? '+' : ''}${exponent}`;
}

function digits(value: number, radix: number, decimals?: number): string {
  const nearlyWhole = value < 2 ** 31 && Math.floor(value + SMALLEST_REMAINDER) > value;
  let rest = nearlyWhole ? Math.ceil(value) : value;
  let place = 1;
  while (place * radix <= rest) place *= radix;
  let whole = '';
  for (; place >= 1; place /= radix) {
    const digit = Math.trunc(rest / place);
    rest -= digit * place;
    whole += digit.toString(36);
  }
  let fraction = '';
  rest *= radix;
  while (fraction.length < (decimals ?? (rest > SMALLEST_REMAINDER ? MAX_DECIMALS - 1 : 0))) {
    // The last digit is rounded, but nothing is carried.
    const digit = Math.trunc(rest + (fraction.length + 1 === decimals ? 0.5 : 1e-8));
    rest = (rest - digit) * radix;
    fraction += Math.min(digit, radix - 1).toString(36);
  }
  return fraction ? `${whole}.${fraction}` : whole;
}
