// The board's half of the hardware-in-the-loop checks. Test signals run through the very code and tables that
// play music, but with the codec muted and the kernel taken off the DMA, so none can reach the headphones.
import { checksums, control, exercise, kernel, loadKernel, report, resetKernel } from '../audio/kernel.ts';
import { periodMeter, readMeter } from '../audio/meter.ts';
import { CAPTURE_BLOCKS, type SelfTest } from '../console.ts';
import { allocate, free } from '../hardware/rom.ts';
import type { Controls } from '../kernel/controls.ts';
import { BLOCK_FRAMES, REPORT_CLIPPED_SAMPLES } from '../kernel/layout.generated.ts';
import { enter, silenceAudio, startAudio, state, stopAudio } from './life-cycle.ts';
import { toDb } from './numbers.ts';
import { isUnsaved, markChanged, saveState } from './saved-state.ts';
import { loopback, stall, stream } from './self-test-i2s.ts';

/** A host that goes away does not leave the board muted for longer. */
const IDLE_MS = 30000;
const MAX_RUN_BLOCKS = 4000;

let idle: ReturnType<typeof setTimeout> | undefined;

function end(): void {
  if (idle) clearTimeout(idle);
  idle = undefined;
  if (state !== 'testing') return;
  stopAudio();
  startAudio();
}

function requireTesting(): void {
  if (state !== 'testing') throw new Error('The board is not in a test. Call isophone.test.begin() first.');
  if (idle) clearTimeout(idle);
  idle = setTimeout(() => {
    idle = undefined;
    end();
  }, IDLE_MS);
}

function reset(controls: Controls): void {
  control(controls);
  resetKernel();
}

function run(blocks: number, controls?: Controls): number {
  if (controls) control(controls);
  return exercise(E.clip(blocks | 0, 0, MAX_RUN_BLOCKS), 0, 0) >>> 0;
}

function capture(blocks: number, channel: number): string {
  const count = E.clip(blocks | 0, 1, CAPTURE_BLOCKS);
  const bytes = 3 * BLOCK_FRAMES * count;
  const buffer = allocate(bytes);
  try {
    exercise(count, buffer, channel & 1);
    return btoa(E.memoryArea(buffer, bytes));
  } finally {
    free(buffer);
  }
}

function measure(blocks: number): ReturnType<SelfTest['measure']> {
  const period = periodMeter();
  run(blocks);
  return {
    meter: readMeter(0),
    outputDb: toDb(period()?.outputPower ?? 0),
    clipped: report(REPORT_CLIPPED_SAMPLES),
  };
}

function save(): boolean {
  markChanged();
  saveState();
  return !isUnsaved();
}

/** Wraps a step so that it refuses to run outside a test. A board that failed early has yet to load the kernel. */
function step<A, B, Result>(work: (a: A, b: B) => Result): (a?: A, b?: B) => Result {
  return (a, b) => {
    requireTesting();
    if (!kernel) loadKernel();
    return work(a as A, b as B);
  };
}

export const selfTest: SelfTest = {
  begin: () => {
    if (state === 'stopped') throw new Error('The board is stopped. Call isophone.start() first.');
    silenceAudio();
    enter('testing');
    requireTesting();
  },
  end: end,
  checksums: step(checksums),
  reset: step(reset),
  run: step(run),
  capture: step(capture),
  measure: step(measure),
  loopback: step(loopback),
  stream: step(stream),
  stall: step(stall),
  save: step(save),
};
