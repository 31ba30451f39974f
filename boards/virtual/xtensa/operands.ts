/** A register's name, or a number. Addresses are absolute. */
export type Operand = string | number;

const t = (word: number): number => (word >> 4) & 15;
const s = (word: number): number => (word >> 8) & 15;
const r = (word: number): number => (word >> 12) & 15;
const imm8 = (word: number): number => word >> 16;
const bit = (word: number, index: number): number => (word >> index) & 1;
/** The top `bits` of a 24-bit instruction, with their sign. */
const top = (word: number, bits: number): number => (word << 8) >> (32 - bits);

const B4CONST = [-1, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 32, 64, 128, 256];
const B4CONSTU = [32768, 65536, ...B4CONST.slice(2)];

/** How each kind of operand is packed into an instruction. */
export const OPERANDS = {
  ar: (word) => `a${r(word)}`,
  as: (word) => `a${s(word)}`,
  at: (word) => `a${t(word)}`,
  special: (word) => (word >> 8) & 255,
  signed8: (word) => top(word, 8),
  signed8x256: (word) => top(word, 8) * 256,
  signed12: (word) => ((s(word) << 28) >> 20) | imm8(word),
  narrowAddend: (word) => t(word) || -1,
  narrowConstant: (word) => ((((t(word) << 4) | r(word)) + 32) & 127) - 32,
  signBit: (word) => t(word) + 7,
  leftShift: (word) => 32 - ((bit(word, 20) << 4) | t(word)),
  rightShift: (word) => (bit(word, 20) << 4) | s(word),
  shift4: s,
  shift5: (word) => (bit(word, 4) << 4) | s(word),
  fieldStart: (word) => (bit(word, 16) << 4) | s(word),
  fieldWidth: (word) => (word >> 20) + 1,
  offset8: imm8,
  offset8x2: (word) => imm8(word) * 2,
  offset8x4: (word) => imm8(word) * 4,
  offset4x4: (word) => r(word) * 4,
  frameBytes: (word) => (word >> 12) * 8,
  bit: (word) => (bit(word, 12) << 4) | t(word),
  b4const: (word) => B4CONST[r(word)],
  b4constu: (word) => B4CONSTU[r(word)],
  label6: (word, pc) => pc + 4 + (((t(word) & 3) << 4) | r(word)),
  label8: (word, pc) => pc + 4 + top(word, 8),
  label12: (word, pc) => pc + 4 + top(word, 12),
  label18: (word, pc) => pc + 4 + top(word, 18),
  loopEnd: (word, pc) => pc + 4 + imm8(word),
  callee: (word, pc) => (pc & ~3) + 4 + top(word, 18) * 4,
  literal: (word, pc) => ((pc + 3) & ~3) + ((word >> 8) - 65536) * 4,
} satisfies Record<string, (word: number, pc: number) => Operand>;

export type OperandName = keyof typeof OPERANDS;
