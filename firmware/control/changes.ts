// What the wearer asks for, by console or by key.
import type { KeyName } from '../../boards/profile.ts';
import { QUICK_FADE_SECONDS } from '../audio/driver.ts';
import type { BoardSettings, SignalName } from '../console.ts';
import { codec } from '../hardware/codecs/fitted.ts';
import { config } from '../image.ts';
import { doseShare } from './dose.ts';
import { forgetSource } from './follow.ts';
import { planGains } from './gains.ts';
import { inSilence, state } from './life-cycle.ts';
import { markChanged } from './saved-state.ts';
import { settings, withChanges } from './settings.ts';
import { SIGNALS } from './signals.ts';
import {
  GENTLE_FADE_SECONDS,
  gains,
  heardLevel,
  replanGains,
  setSignal,
  steerSound,
  wakeNow,
} from './sound.ts';

const KEY_STEP_PHON = 2;
const LONG_DOWN_PHON = 10;
/** So far under the dose limit, even a whole week of sound is less than half the allowance. */
const REDUCTION_PHON = 10;

/** The level to which a used-up dose holds the sound, if it does. */
export function doseCap(wanted: BoardSettings): number {
  return wanted.doseReduction && doseShare(wanted.doseLimit) >= 1
    ? wanted.doseLimit - REDUCTION_PHON
    : Infinity;
}

function requireReachable(next: BoardSettings): void {
  const maxLevel = planGains(next).maxLevel;
  if (next.level > maxLevel) throw new Error(`With these headphones the board reaches ${maxLevel} phon.`);
  if (next.level > doseCap(next)) {
    throw new Error(
      `The week's sound dose is used up, so doseReduction holds the level to ${doseCap(next)} phon.`,
    );
  }
}

export function changeSettings(changes: Partial<BoardSettings>): BoardSettings {
  const next = withChanges(changes);
  if (changes.level !== undefined) requireReachable(next);
  const differs = (key: keyof BoardSettings): boolean => next[key] !== settings[key];
  const regain = differs('sensitivity') || differs('programmeLoudness') || differs('ceiling');
  const adopt = (): void => {
    if (JSON.stringify(next) !== JSON.stringify(settings)) markChanged();
    if (differs('programmeLoudness')) forgetSource();
    Object.assign(settings, next);
    if (changes.level !== undefined) wakeNow();
    if (regain) replanGains();
    if (regain && state === 'playing') codec.setGain(gains.analogDb);
  };
  if (regain || differs('swap')) inSilence(adopt, GENTLE_FADE_SECONDS);
  else {
    const fadeSeconds = differs('mute') ? GENTLE_FADE_SECONDS : undefined;
    adopt();
    if (state === 'playing') steerSound(fadeSeconds);
  }
  return Object.assign({}, settings);
}

export function playSignal(name?: SignalName): void {
  if (name !== undefined) {
    if (Object.keys(SIGNALS).indexOf(name) < 0)
      throw new Error(`The signals are: ${Object.keys(SIGNALS).join(', ')}.`);
    if (state !== 'playing' || settings.mute) throw new Error('The board is muted or not playing.');
  }
  inSilence(() => setSignal(name), name ? QUICK_FADE_SECONDS : GENTLE_FADE_SECONDS);
}

export function pressKey(key: KeyName, long: boolean): void {
  const lowest = config.rules.level.min as number;
  const step = (phon: number): number =>
    E.clip(heardLevel() + phon, lowest, Math.min(gains.maxLevel, doseCap(settings)));
  if (key === 'mute') changeSettings({ mute: !settings.mute });
  else if (key === 'bypass') changeSettings({ bypass: !settings.bypass });
  else if (key === 'down') changeSettings({ level: step(long ? -LONG_DOWN_PHON : -KEY_STEP_PHON) });
  else changeSettings(settings.mute ? { mute: false } : { level: step(KEY_STEP_PHON) });
}
