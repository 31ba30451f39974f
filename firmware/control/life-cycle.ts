// Starting, stopping and faults. The order of things here is what keeps bursts out of the headphones.
import {
  awaitBlocks,
  fadeOut,
  LEAD_BLOCKS,
  QUICK_FADE_SECONDS,
  startDriver,
  stopDriver,
} from '../audio/driver.ts';
import { control, loadKernel, requireSpeed, resetKernel } from '../audio/kernel.ts';
import { type Period, periodMeter } from '../audio/meter.ts';
import { closeRings, openRings } from '../audio/rings.ts';
import type { Fault, State } from '../console.ts';
import { codec } from '../hardware/codecs/fitted.ts';
import { type Failure, fail } from '../hardware/fault.ts';
import { config } from '../image.ts';
import { addExposure } from './dose.ts';
import { toDb } from './numbers.ts';
import { saveState } from './saved-state.ts';
import { GENTLE_FADE_SECONDS, gains, replanGains, routeSound, setSignal, steerSound } from './sound.ts';

/** For the codec's references and coupling capacitors to charge, and for a PCM1808 to give valid data. */
const SETTLE_MS = 400;

export let state: State = 'stopped';
export let failure: { fault: Fault; detail: string } | undefined;

let settling: ReturnType<typeof setTimeout> | undefined;
let measure: (() => Period | undefined) | undefined;

export function enter(next: State): void {
  state = next;
  failure = undefined;
}

/** Measures the time since the last call, and adds it to the dose. */
export function account(): Period | undefined {
  const period = measure?.();
  if (period) addExposure(gains.fullScaleSpl + toDb(period.outputPower), period.seconds);
  return period;
}

/** Stops the sound and the kernel's calls, but leaves the I2S running. */
export function silenceAudio(): void {
  if (settling) clearTimeout(settling);
  settling = undefined;
  fadeOut();
  stopDriver();
  account();
  measure = undefined;
  setSignal(undefined);
  try {
    if (state !== 'stopped') codec.mute(true);
  } catch (_error) {
    // A codec that does not answer must not keep the DMA from being stopped.
  }
}

export function stopAudio(): void {
  silenceAudio();
  closeRings();
}

/** Runs one step of the firmware's own work. If it throws, the sound stops and `status()` says why. */
export function guard(step: () => void): void {
  try {
    step();
  } catch (error) {
    const thrown = error as Failure;
    stopAudio();
    state = 'fault';
    failure = { fault: thrown.fault ?? 'error', detail: thrown.message ?? String(error) };
  }
}

export function requireBlocks(arrived: unknown): void {
  if (!arrived) fail('dead-i2s', 'No audio blocks arrive from the I2S.');
}

function play(): void {
  settling = undefined;
  control({ fadeStep: 0 });
  resetKernel();
  routeSound();
  measure = periodMeter();
  codec.setGain(gains.analogDb);
  codec.mute(false);
  startDriver();
  requireBlocks(awaitBlocks(4));
  enter('playing');
  steerSound(GENTLE_FADE_SECONDS);
}

export function startAudio(): void {
  enter('starting');
  guard(() => {
    // Espruino boots with a pull-up here, which turns the loudspeakers on.
    if (config.board.speakerEnablePin !== undefined) digitalWrite(config.board.speakerEnablePin, 0);
    replanGains();
    codec.prepare();
    loadKernel();
    requireSpeed();
    openRings(LEAD_BLOCKS);
    codec.power();
    settling = setTimeout(() => guard(play), SETTLE_MS);
  });
}

/** Makes a change that cannot glide, in a short gap. */
export function inSilence(change: () => void, fadeSeconds: number): void {
  if (state !== 'playing') {
    change();
    return;
  }
  guard(() => {
    fadeOut();
    account();
    change();
    routeSound();
    steerSound(fadeSeconds);
  });
}

/** Writing to flash while the timer runs would crash the chip. */
export function saveInGap(): void {
  inSilence(() => {
    stopDriver();
    saveState();
    if (state === 'playing') startDriver();
  }, QUICK_FADE_SECONDS);
}
