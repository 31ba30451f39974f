import { InputError } from '../../filters/input-error.ts';
import { viewOf } from './byte-reader.ts';
import { type AudioFormat, type Block, checkFormat, type Sound } from './format.ts';
import { PCM } from './pcm.ts';
import type { Encoding } from './stream.ts';
import { FORMAT_TAGS, SIZE_ELSEWHERE } from './wav-header.ts';

export const WAV_ENCODINGS = ['pcm16', 'pcm24', 'float32'] as const;
export type WavEncoding = (typeof WAV_ENCODINGS)[number];

export interface WavFormat extends AudioFormat {
  readonly encoding: WavEncoding;
  /** Adds repeatable triangular dither of ±1 step to an integer encoding. */
  readonly dither?: boolean;
}

/** The encoding that keeps the depth of a source. */
export function wavEncodingFor(encoding: Encoding): WavEncoding {
  if (encoding === 'pcm24') return 'pcm24';
  return ['pcm8', 'pcm16', 'alaw', 'ulaw'].includes(encoding) ? 'pcm16' : 'float32';
}

/** What follows the format tag in the GUID of a WAVE_FORMAT_EXTENSIBLE subformat. */
const GUID_TAIL = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];
const DS64_BYTES = 28;

const ascii = (text: string): number[] => Array.from(text, (letter) => letter.charCodeAt(0));
const uint = (value: number, bytes: number): number[] =>
  Array.from({ length: bytes }, (_, i) => Math.floor(value / 256 ** i) % 256);
const chunk = (id: string, body: number[]): number[] => [...ascii(id), ...uint(body.length, 4), ...body];

function formatChunk({ rateHz, channelCount, channelMask = 0, encoding }: WavFormat): number[] {
  const tag = encoding === 'float32' ? FORMAT_TAGS.float : FORMAT_TAGS.pcm;
  const frameBytes = channelCount * PCM[encoding].bytes;
  const bits = uint(8 * PCM[encoding].bytes, 2);
  const common = [uint(channelCount, 2), uint(rateHz, 4), uint(rateHz * frameBytes, 4), uint(frameBytes, 2)];
  const fields =
    channelCount > 2
      ? [uint(FORMAT_TAGS.extensible, 2), ...common, bits, uint(22, 2), bits, uint(channelMask, 4)]
      : [uint(tag, 2), ...common, bits];
  if (channelCount > 2) fields.push(uint(tag, 2), GUID_TAIL);
  else if (tag !== FORMAT_TAGS.pcm) fields.push(uint(0, 2));
  return chunk('fmt ', fields.flat());
}

/**
 * The header for `frames`, or for a length not yet known. It is equally long for all of them, so it can be
 * written last: a JUNK chunk holds the place of the ds64 chunk that turns a file past 4 GiB into RF64.
 */
export function wavHeader(format: WavFormat, frames?: number): Uint8Array {
  const dataBytes = (frames ?? 0) * format.channelCount * PCM[format.encoding].bytes;
  const description = formatChunk(format);
  const riffBytes = 4 + 8 + DS64_BYTES + description.length + 8 + dataBytes + (dataBytes % 2);
  const long = riffBytes >= SIZE_ELSEWHERE;
  const size = (bytes: number): number[] => uint(long || frames === undefined ? SIZE_ELSEWHERE : bytes, 4);
  const sizes = long
    ? chunk('ds64', [uint(riffBytes, 8), uint(dataBytes, 8), uint(frames ?? 0, 8), uint(0, 4)].flat())
    : chunk('JUNK', uint(0, DS64_BYTES));
  const start = [ascii(long ? 'RF64' : 'RIFF'), size(riffBytes), ascii('WAVE')];
  return Uint8Array.from([...start, sizes, description, ascii('data'), size(dataBytes)].flat());
}

/** The bits of floats, less the sign, are in the order of their magnitudes, with NaN the greatest. */
function peakOf(samples: Float32Array): number {
  const words = new Int32Array(samples.buffer, samples.byteOffset, samples.length);
  let peak = 0;
  for (let i = 0; i < words.length; i++) {
    const magnitude = words[i] & 0x7fffffff;
    if (magnitude > peak) peak = magnitude;
  }
  return new Float32Array(Int32Array.of(peak).buffer)[0];
}

function writeFloats(samples: Float32Array, view: DataView, stride: number): void {
  for (let i = 0; i < samples.length; i++) view.setFloat32(i * stride, samples[i], true);
}

/** Turns blocks into the bytes of a data chunk, and keeps count of what it has seen. */
export class WavEncoder {
  frames = 0;
  /** Samples beyond full scale that an integer encoding had to cut. */
  clipped = 0;
  /** The largest magnitude, before any clipping. */
  peak = 0;
  private readonly format: WavFormat;
  private noise = 0x2545f491;

  constructor(format: WavFormat) {
    checkFormat(format);
    this.format = format;
  }

  byteLength(frames: number): number {
    return frames * this.format.channelCount * PCM[this.format.encoding].bytes;
  }

  /** Writes the block at the start of `bytes`. */
  encode(block: Block, bytes: Uint8Array): void {
    const { encoding } = this.format;
    for (const [channel, samples] of block.entries()) {
      const view = viewOf(bytes.subarray(channel * PCM[encoding].bytes));
      this.peak = Math.max(this.peak, peakOf(samples));
      if (!Number.isFinite(this.peak)) throw new InputError('A sample to be written is not a number.');
      if (encoding === 'float32') writeFloats(samples, view, this.byteLength(1));
      else this.writeIntegers(samples, view);
    }
    this.frames += block[0].length;
  }

  private writeIntegers(samples: Float32Array, view: DataView): void {
    const { encoding, dither } = this.format;
    const stride = this.byteLength(1) | 0;
    const wide = encoding === 'pcm24';
    const scale = wide ? 1 << 23 : 1 << 15;
    const depth = dither ? 2 ** -16 : 0;
    let noise = this.noise | 0;
    for (let i = 0; i < samples.length; i++) {
      // Marsaglia's xorshift. The difference of its two halves is triangular.
      noise ^= noise << 13;
      noise ^= noise >>> 17;
      noise ^= noise << 5;
      let value = Math.floor(samples[i] * scale + 0.5 + depth * ((noise >>> 16) - (noise & 0xffff)));
      if (value >= scale || value < -scale) {
        if (Math.abs(samples[i]) > 1) this.clipped++;
        value = value > 0 ? scale - 1 : -scale;
      }
      view.setInt16(i * stride, value, true);
      if (wide) view.setInt8(i * stride + 2, value >> 16);
    }
    this.noise = noise;
  }
}

/** A whole WAV file. */
export function encodeWav(
  { rateHz, channels }: Sound,
  encoding: WavEncoding = 'float32',
  { dither }: { dither?: boolean } = {},
): Uint8Array<ArrayBuffer> {
  const format = { rateHz, channelCount: channels.length, encoding, dither };
  const encoder = new WavEncoder(format);
  const header = wavHeader(format, channels[0].length);
  const dataBytes = encoder.byteLength(channels[0].length);
  const file = new Uint8Array(header.length + dataBytes + (dataBytes % 2));
  file.set(header);
  encoder.encode(channels, file.subarray(header.length));
  return file;
}
