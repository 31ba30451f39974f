export type Stereo = readonly [left: number, right: number];

/** How a converter expects its words on the wire. */
export interface WordFormat {
  /** Bit clocks from the edge of WS to the first bit. */
  readonly delayBits: number;
  readonly bits: number;
  /** The left channel is in the slot where WS is high. */
  readonly swapped: boolean;
  /** A format, or a fight over the clocks, that leaves nothing of the signal. */
  readonly garbled: boolean;
}

export interface Converter {
  /** For each channel, relative to the profile's full scale. Zero if muted, unpowered or not routed. */
  readonly gain: Stereo;
  readonly format: WordFormat;
}

/** What a codec's registers amount to. */
export interface CodecSetting {
  readonly adc: Converter;
  readonly dac: Converter;
  /** The analog path from line input to headphones, which needs no clock. */
  readonly bypassGain: Stereo;
}

export interface Clocks {
  /** Cycles of MCLK in a frame, or 0 if MCLK does not reach the codec. */
  readonly mclkPerFrame: number;
  /** Whether the DAC's mute pin, if it has one, lets it play. */
  readonly unmuted: boolean;
}

export interface Codec {
  /** The converters' filter delays. */
  readonly delayFrames: { readonly adc: number; readonly dac: number };
  /** Frames of clock before the ADC's data is valid. */
  readonly startFrames: number;
  /** The output clips at this multiple of the profile's full scale. */
  readonly headroom: number;
  setting(clocks: Clocks): CodecSetting;
  /** An I2C transfer. A codec without the method does not acknowledge it. */
  write?(bytes: Uint8Array): void;
  read?(count: number): Uint8Array;
}

export const PHILIPS_24: WordFormat = { delayBits: 1, bits: 24, swapped: false, garbled: false };
/** A sine between the rails of a 3.3 V supply, over the 1 Vrms of full scale. */
export const RAIL_3V3_HEADROOM = 3.3 / 2 / Math.SQRT2;

export function wordFormat(
  mode: 'i2s' | 'left' | 'right' | 'dsp',
  bits: number | undefined,
  { swapped, garbled }: { swapped: boolean; garbled: boolean },
): WordFormat {
  return {
    delayBits: { i2s: 1, left: 0, right: 32 - (bits ?? 0), dsp: 0 }[mode],
    bits: bits ?? 24,
    swapped: swapped !== (mode !== 'i2s'),
    garbled: garbled || mode === 'dsp' || bits === undefined,
  };
}

/** Evaluates something for the left channel (0) and the right (1). */
export function stereo(gain: (channel: number) => number): Stereo {
  return [gain(0), gain(1)];
}
