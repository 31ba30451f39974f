import type { SignalName } from '../console.ts';
import { SOURCE_BAND_NOISE, SOURCE_TONE } from '../kernel/layout.generated.ts';

/** Each is centred on 1 kHz, and passes through neither the compensation nor the EQ. */
export interface Signal {
  readonly source: number;
  /** Its level at full amplitude, against a full-scale sine. */
  readonly dbfs: number;
  readonly bothEars: boolean;
  readonly seconds: number;
  /** How loud it is, in dB SPL, at a given listening level. */
  spl(levelPhon: number): number;
}

export const SIGNAL_HZ = 1000;

export const SIGNALS: Record<SignalName, Signal> = {
  left: { source: SOURCE_TONE, dbfs: 0, bothEars: false, seconds: 4, spl: (level) => Math.min(level, 65) },
  warning: { source: SOURCE_TONE, dbfs: 0, bothEars: true, seconds: 1, spl: (level) => Math.min(level, 70) },
  // For a sound-level meter, so it has to stand well above a room's noise.
  noise: { source: SOURCE_BAND_NOISE, dbfs: -16.6, bothEars: true, seconds: 120, spl: () => 70 },
};
