import { toInteger, toNumber } from '../convert.ts';
import { formatNumber } from '../number-format.ts';
import type { Realm } from '../realm.ts';
import type { Native, Value } from '../values.ts';

const { abs, acos, asin, atan, atan2, ceil, exp, floor, log, max, min, sign, sin } = Math;
const AS_ON_THE_HOST = { abs, acos, asin, atan, atan2, ceil, exp, floor, log, max, min, sign, sin };
const CONSTANTS = ['E', 'LN10', 'LN2', 'LOG10E', 'LOG2E', 'PI', 'SQRT1_2', 'SQRT2'] as const;

export const numeric =
  (compute: (...numbers: number[]) => number): Native =>
  (args) =>
    compute(...args.map(toNumber));

/** Exact only for whole exponents from 0 to 9. */
function power(base: number, exponent: number): number {
  if (Number.isInteger(exponent) && exponent >= 0 && exponent < 10) {
    return new Array<number>(exponent).fill(base).reduce((product, factor) => product * factor, 1);
  }
  if (base < 0 && Number.isInteger(exponent)) return (exponent % 2 ? -1 : 1) * power(-base, exponent);
  return Math.exp(Math.log(base) * exponent);
}

const cosine = (x: number): number => Math.sin(x + Math.PI / 2);
export const clip = numeric((x, low, high) => Math.min(high, Math.max(low, x)));

export function installMath(realm: Realm): void {
  // The same numbers on every run, from the generator of Numerical Recipes.
  let seed = 1;
  const random = (): number => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
  const math = realm.define({
    ...Object.fromEntries(CONSTANTS.map((name) => [name, Math[name]])),
    ...Object.fromEntries(Object.entries(AS_ON_THE_HOST).map(([name, compute]) => [name, numeric(compute)])),
    cos: numeric(cosine),
    tan: numeric((x) => Math.sin(x) / cosine(x)),
    pow: numeric(power),
    sqrt: numeric((x) => (x >= 0 ? power(x, 0.5) : Number.NaN)),
    round: numeric((x) => Math.trunc(x + (x < 0 ? -0.5 : 0.5))),
    clip,
    random,
  });
  realm.define({ Math: math }, realm.builtIns);

  const type = realm.defineClass('Number', (args) => (args.length > 0 ? toNumber(args[0]) : 0), {
    toFixed: ([decimals], self) =>
      formatNumber(toNumber(self), 10, Math.min(20, Math.max(0, toInteger(decimals)))),
    toString: ([radix]: Value[], self: Value) => {
      const base = toInteger(radix);
      return formatNumber(toNumber(self), base >= 2 && base <= 36 ? base : 10);
    },
  });
  const { MAX_VALUE, POSITIVE_INFINITY, NEGATIVE_INFINITY } = Number;
  realm.define({ MAX_VALUE, POSITIVE_INFINITY, NEGATIVE_INFINITY, NaN: Number.NaN }, type);
}
