// Works out what the kernel should be doing, from the settings and from what is going on.

import { QUICK_FADE_SECONDS } from '../audio/driver.ts';
import { control, report } from '../audio/kernel.ts';
import type { Gains, SignalName } from '../console.ts';
import { config } from '../image.ts';
import {
  amplitudeWord,
  ceilingWord,
  fadeStepWord,
  levelWord,
  pitchWord,
  volumeWord,
} from '../kernel/controls.ts';
import {
  FADE_FULL,
  REPORT_FADE,
  REPORT_LEVEL,
  REPORT_VOLUME,
  SOURCE_LINE,
} from '../kernel/layout.generated.ts';
import { sourceOffsetLu } from './follow.ts';
import { planGains } from './gains.ts';
import { settings } from './settings.ts';
import { SIGNAL_HZ, SIGNALS } from './signals.ts';

export const GENTLE_FADE_SECONDS = 0.5;

/** After a start or a new calibration, the sound begins no louder than this and then rises. */
const WAKING_PHON = 50;
const WAKING_PHON_PER_SECOND = 5;
const AWAKE = 1000;

export let gains: Gains;
let wakingLevel = AWAKE;

/** The test signal that is playing, with the sum of its power over the seconds that it has played. */
export let signal: { readonly name: SignalName; seconds: number; energy: number } | undefined;

export function setSignal(name: SignalName | undefined): void {
  signal = name && { name: name, seconds: 0, energy: 0 };
}

export function replanGains(): void {
  gains = planGains(settings);
  settings.level = Math.min(settings.level, gains.maxLevel);
  wakingLevel = WAKING_PHON;
}

export function wakeBy(seconds: number): void {
  wakingLevel = wakingLevel >= settings.level ? AWAKE : wakingLevel + WAKING_PHON_PER_SECOND * seconds;
}

export function wakeNow(): void {
  wakingLevel = AWAKE;
}

export const heardLevel = (): number => Math.min(settings.level, wakingLevel);

export function filterLevel(): number {
  if (settings.bypass || signal) return config.reference;
  const levels = config.rules.level as { min: number; max: number };
  return E.clip(heardLevel() + (settings.mode === 'follow' ? sourceOffsetLu() : 0), levels.min, levels.max);
}

function volumeDb(): number {
  const playing = signal && SIGNALS[signal.name];
  const spl = playing ? playing.spl(heardLevel()) - playing.dbfs : heardLevel() - settings.programmeLoudness;
  return spl - gains.fullScaleSpl;
}

/** The controls that cannot glide. Only while faded out. */
export function routeSound(): void {
  const playing = signal && SIGNALS[signal.name];
  const full = amplitudeWord(0);
  control({
    ceiling: ceilingWord(gains.ceilingSpl - gains.fullScaleSpl),
    swap: settings.swap ? 1 : 0,
    equalise: playing ? 0 : 1,
    metering: 1,
    source: playing ? playing.source : SOURCE_LINE,
    pitch: pitchWord(SIGNAL_HZ, config.rate),
    left: full,
    right: playing?.bothEars ? full : 0,
  });
}

/** Sends the level and the volume. With `fadeSeconds` it also fades in, or out if muted. */
export function steerSound(fadeSeconds?: number): void {
  control({
    level: levelWord(filterLevel()),
    volume: volumeWord(volumeDb()),
    fadeStep: fadeSeconds && fadeStepWord(settings.mute ? -QUICK_FADE_SECONDS : fadeSeconds, config.rate),
  });
}

export function isGliding(): boolean {
  return (
    heardLevel() < settings.level ||
    report(REPORT_FADE) !== (settings.mute ? 0 : FADE_FULL) ||
    report(REPORT_LEVEL) !== levelWord(filterLevel()) ||
    report(REPORT_VOLUME) !== volumeWord(volumeDb())
  );
}
