// RFC 9639, section 9. Samples are doubles, which hold the 53 bits that a prediction of 32-bit audio needs.
import { BitReader, crc } from './flac-bits.ts';

export const LONGEST_HEADER_BYTES = 16;
const LONGEST_BLOCK_FRAMES = 65_536;
const SYNC = 0x7ffc;
const crc8 = crc(8, 0x07);
const crc16 = crc(16, 0x8005);

/** Channel codes below these are a count of independent channels, less one. */
const LEFT_SIDE = 8;
const SIDE_RIGHT = 9;
const MID_SIDE = 10;

const SUBFRAME = { constant: 0, verbatim: 1, fixed: 8, linear: 32 };
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

export interface FrameHeader {
  readonly frames: number;
  readonly channelCode: number;
  readonly bytes: number;
  /** A bound on the length of the whole frame: twice what its samples would take as they are. */
  readonly mostBytes: number;
}

function blockFrames(code: number, bits: BitReader): number {
  if (code >= 8) return 2 ** code;
  if (code >= 6) return bits.unsigned(code === 6 ? 8 : 16) + 1;
  return code >= 2 ? 144 * 2 ** code : 192 * code;
}

function readResidual(bits: BitReader, samples: Float64Array, order: number): boolean {
  const method = bits.unsigned(2);
  const partitionFrames = samples.length / 2 ** bits.unsigned(4);
  if (method > 1 || !Number.isInteger(partitionFrames) || partitionFrames < order) return false;
  const escapeCode = method ? 31 : 15;
  for (let i = order, end = partitionFrames; end <= samples.length; end += partitionFrames) {
    const parameter = bits.unsigned(4 + method);
    if (parameter === escapeCode)
      for (const width = bits.unsigned(5); i < end; i++) samples[i] = bits.signed(width);
    else for (; i < end; i++) samples[i] = bits.rice(parameter);
  }
  return true;
}

function addPrediction(samples: Float64Array, coefficients: Float64Array, shift: number): void {
  const scale = 2 ** -shift;
  for (let i = coefficients.length; i < samples.length; i++) {
    let sum = 0;
    for (let k = coefficients.length - 1; k >= 0; k--) sum += coefficients[k] * samples[i - 1 - k];
    samples[i] += Math.floor(sum * scale);
  }
}

function readPredicted(bits: BitReader, samples: Float64Array, type: number, depth: number): boolean {
  const linear = type >= SUBFRAME.linear;
  let coefficients = FIXED_PREDICTORS[type - SUBFRAME.fixed];
  if (!linear && !coefficients) return false;
  const order = linear ? type - SUBFRAME.linear + 1 : coefficients.length;
  for (let i = 0; i < order; i++) samples[i] = bits.signed(depth);
  let shift = 0;
  if (linear) {
    const precision = bits.unsigned(4) + 1;
    shift = bits.signed(5);
    coefficients = Array.from({ length: order }, () => bits.signed(precision));
  }
  if (shift < 0 || !readResidual(bits, samples, order)) return false;
  addPrediction(samples, Float64Array.from(coefficients), shift);
  return true;
}

/** False if the bits cannot be a subframe. */
function readSubframe(bits: BitReader, samples: Float64Array, fullDepth: number): boolean {
  const type = bits.unsigned(7);
  const wasted = bits.unsigned(1) && bits.unary() + 1;
  const depth = fullDepth - wasted;
  if (type >= 2 * SUBFRAME.linear || depth < 1) return false;
  if (type === SUBFRAME.constant) samples.fill(bits.signed(depth));
  else if (type === SUBFRAME.verbatim)
    for (let i = 0; i < samples.length; i++) samples[i] = bits.signed(depth);
  else if (!readPredicted(bits, samples, type, depth)) return false;
  if (wasted) for (let i = 0, scale = 2 ** wasted; i < samples.length; i++) samples[i] *= scale;
  return !bits.overrun;
}

function restoreStereo([first, second]: Float64Array[], channelCode: number): void {
  for (let i = 0; i < first.length; i++) {
    const side = channelCode === SIDE_RIGHT ? first[i] : second[i];
    if (channelCode === SIDE_RIGHT) first[i] += second[i];
    if (channelCode === MID_SIDE) first[i] += Math.ceil(side / 2);
    second[i] = first[i] - side;
  }
}

/** False if a sample is beyond full scale, which only damage can cause. */
function normalise(samples: Float64Array, depth: number, out: Float32Array): boolean {
  const scale = 2 ** (1 - depth);
  for (let i = 0; i < samples.length; i++) {
    const value = samples[i] * scale;
    if (!(Math.abs(value) <= 1)) return false;
    out[i] = value;
  }
  return true;
}

/** Decodes the frames of one stream. The rate and the depth are taken from its STREAMINFO. */
export class FlacFrameDecoder {
  private readonly depth: number;
  private readonly integers: Float64Array[];
  private readonly floats: Float32Array[];

  constructor(channelCount: number, depth: number) {
    this.depth = depth;
    this.integers = Array.from({ length: channelCount }, () => new Float64Array(LONGEST_BLOCK_FRAMES));
    this.floats = this.integers.map(() => new Float32Array(LONGEST_BLOCK_FRAMES));
  }

  parseHeader(bytes: Uint8Array): FrameHeader | undefined {
    const bits = new BitReader(bytes);
    if (bits.unsigned(16) >> 1 !== SYNC) return undefined;
    const [sizeCode, rateCode, channelCode] = [4, 4, 4, 4].map((width) => bits.unsigned(width));
    // The frame's number is coded as in UTF-8: the leading ones give its length.
    const numberBytes = Math.max(1, Math.clz32(~bytes[4] << 24));
    bits.position += 8 * numberBytes;
    const frames = blockFrames(sizeCode, bits);
    if (rateCode >= 12) bits.position += rateCode === 12 ? 8 : 16;
    const length = bits.position / 8 + 1;
    const channelCount = channelCode < LEFT_SIDE ? channelCode + 1 : 2;
    if (frames === 0 || channelCode > MID_SIDE || channelCount !== this.floats.length) return undefined;
    if (crc8(bytes.subarray(0, length)) !== 0) return undefined;
    const mostBytes = Math.ceil((frames * channelCount * this.depth) / 4) + 2048;
    return { frames, channelCode, bytes: length, mostBytes };
  }

  /** The frame that `bytes` begin with, and its length. The block is valid until the next call. */
  decode(header: FrameHeader, bytes: Uint8Array): { block: Float32Array[]; bytes: number } | undefined {
    const { frames, channelCode } = header;
    const bits = new BitReader(bytes);
    bits.position = 8 * header.bytes;
    const channels = this.integers.map((samples) => samples.subarray(0, frames));
    const side = channelCode < LEFT_SIDE ? -1 : Number(channelCode !== SIDE_RIGHT);
    if (!channels.every((samples, i) => readSubframe(bits, samples, this.depth + Number(i === side)))) {
      return undefined;
    }
    const length = Math.ceil(bits.position / 8) + 2;
    if (length > bytes.length || crc16(bytes.subarray(0, length)) !== 0) return undefined;
    if (side >= 0) restoreStereo(channels, channelCode);
    const block = this.floats.map((samples) => samples.subarray(0, frames));
    const sound = channels.every((samples, i) => normalise(samples, this.depth, block[i]));
    return sound ? { block, bytes: length } : undefined;
  }
}
