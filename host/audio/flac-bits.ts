import { viewOf } from './byte-reader.ts';

/** A word read at any bit position holds at least this many bits. */
const WORD_BITS = 25;

/** Reads bits, the most significant first. Past the end it gives zeros, and `overrun` becomes true. */
export class BitReader {
  position = 0;
  private readonly view: DataView;
  private readonly length: number;

  constructor(bytes: Uint8Array) {
    this.view = viewOf(bytes);
    this.length = bytes.length;
  }

  get overrun(): boolean {
    return this.position > 8 * this.length;
  }

  unsigned(bits: number): number {
    if (bits > WORD_BITS) return this.unsigned(bits - 16) * 65_536 + this.unsigned(16);
    const value = bits === 0 ? 0 : this.word() >>> (32 - bits);
    this.position += bits;
    return value;
  }

  signed(bits: number): number {
    if (bits > WORD_BITS) return this.signed(bits - 16) * 65_536 + this.unsigned(16);
    const value = bits === 0 ? 0 : this.word() >> (32 - bits);
    this.position += bits;
    return value;
  }

  /** The number of zeros before the next one. */
  unary(): number {
    const start = this.position;
    while (this.word() === 0 && !this.overrun) this.position += WORD_BITS;
    this.position += Math.clz32(this.word()) + 1;
    return this.position - start - 1;
  }

  /** A Rice code, with the sign folded into its lowest bit. */
  rice(parameter: number): number {
    const word = this.word();
    const zeros = Math.clz32(word);
    const bits = zeros + 1 + parameter;
    let folded: number;
    if (bits <= WORD_BITS) {
      // The top bits of the word are the stop bit and the remainder.
      folded = (word >>> (32 - bits)) + ((zeros - 1) << parameter);
      this.position += bits;
    } else {
      folded = (this.unary() << parameter) | this.unsigned(parameter);
    }
    return (folded >>> 1) ^ -(folded & 1);
  }

  private word(): number {
    const at = this.position >>> 3;
    let word = 0;
    if (at + 4 <= this.length) word = this.view.getInt32(at);
    else for (let i = at; i < this.length; i++) word |= this.view.getUint8(i) << (24 - 8 * (i - at));
    return word << (this.position & 7);
  }
}

/** A CRC of `bits` bits with no reflection and no inversion. Over data and its own CRC, it is 0. */
export function crc(bits: number, polynomial: number): (bytes: Uint8Array) => number {
  const table = Uint16Array.from({ length: 256 }, (_, byte) => {
    let value = byte << (bits - 8);
    for (let i = 0; i < 8; i++) value = (value << 1) ^ ((value >> (bits - 1)) & 1 ? polynomial : 0);
    return value;
  });
  const mask = 2 ** bits - 1;
  return (bytes) => {
    let value = 0;
    for (let i = 0; i < bytes.length; i++) {
      value = ((value << 8) ^ table[(value >> (bits - 8)) ^ bytes[i]]) & mask;
    }
    return value;
  };
}
