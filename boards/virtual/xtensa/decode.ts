import { type Effect, INSTRUCTIONS } from './instructions.ts';
import { OPERANDS, type Operand } from './operands.ts';

export interface Instruction {
  readonly address: number;
  readonly bytes: number;
  readonly name: string;
  readonly operands: readonly Operand[];
  readonly effect: Effect;
}

/** A pattern as one character for each bit. */
export function patternBits(pattern: string): string {
  return pattern.replace(/\[(....)\]|./g, (nibble, bits?: string) => {
    if (bits) return bits;
    return nibble === '.' ? '....' : Number.parseInt(nibble, 16).toString(2).padStart(4, '0');
  });
}

const MATCHERS = INSTRUCTIONS.map(([name, pattern, operands, effect]) => {
  const bits = patternBits(pattern);
  const mask = Number.parseInt(bits.replaceAll('0', '1').replaceAll('.', '0'), 2);
  return { mask, match: Number.parseInt(bits.replaceAll('.', '0'), 2), name, operands, effect };
});

/** The instruction at an address, or undefined if it is illegal or not modelled. */
export function decode(address: number, byteAt: (address: number) => number): Instruction | undefined {
  const first = byteAt(address);
  const bytes = first & 8 ? 2 : 3;
  const word = first | (byteAt(address + 1) << 8) | (bytes === 3 ? byteAt(address + 2) << 16 : 0);
  const found = MATCHERS.find(({ mask, match }) => (word & mask) === match);
  if (!found) return undefined;
  const operands = found.operands.map((kind) => OPERANDS[kind](word, address));
  return { address, bytes, name: found.name, operands, effect: found.effect };
}
