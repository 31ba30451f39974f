// What the code generator hands to the firmware.
import type { BoardProfile } from '../boards/profile.ts';
import type { BoardSettings } from './console.ts';

/** A setting is a number from `min` to `max`, or one of `choices`. */
export interface Rule {
  readonly min?: number;
  readonly max?: number;
  readonly choices?: readonly unknown[];
}

export interface Config {
  readonly version: string;
  readonly rate: number;
  readonly reference: number;
  readonly filter: string;
  readonly edition: number;
  readonly driver: 'auto' | 'interval';
  readonly radios: boolean;
  readonly board: Omit<BoardProfile, 'format' | 'name' | 'flaws'>;
  readonly eqBands: number;
  /** The EQ's greatest boost, or 0. */
  readonly eqPeakDb: number;
  /** The gains that the kernel's weighting filters leave out. */
  readonly kOffsetDb: number;
  readonly aOffsetDb: number;
  readonly codeBytes: number;
  readonly codeCrc: number;
  readonly programCrc: number;
  readonly defaults: BoardSettings;
  readonly rules: Record<keyof BoardSettings, Rule>;
}

/** Gives out binary data a piece of base64 at a time. Inside a function it stays in flash and takes no RAM. */
export type Payload = (put: (base64: string) => void) => void;

export interface ImageData {
  readonly checksum: string;
  readonly config: Config;
  readonly code: Payload;
  readonly program: Payload;
}

/** The argument of the function that the image wraps around the bundle. */
declare const IMAGE: ImageData;

export const image: ImageData = IMAGE;
export const config: Config = image.config;
