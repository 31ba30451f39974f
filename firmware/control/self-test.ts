// The board's half of the hardware-in-the-loop checks. Test signals run through the very code and tables that
// play music, but with the codec muted and the kernel taken off the DMA, so none can reach the headphones.
import { awaitBlocks, LEAD_BLOCKS, startDriver, stopDriver } from '../audio/driver.ts';
import { checksums, control, exercise, kernel, loadKernel, report, resetKernel } from '../audio/kernel.ts';
import { readMeter } from '../audio/meter.ts';
import { openRings, silence } from '../audio/rings.ts';
import { CAPTURE_BLOCKS, type SelfTest } from '../console.ts';
import { lastReceived, receiveFrom } from '../hardware/i2s.ts';
import { allocate, cycleCount, free } from '../hardware/rom.ts';
import { config } from '../image.ts';
import type { Controls } from '../kernel/controls.ts';
import {
  BLOCK_FRAMES,
  BLOCK_WORDS,
  DESCRIPTOR_BUFFER,
  REPORT_BLOCKS,
  REPORT_CLIPPED_SAMPLES,
  REPORT_CYCLES,
  REPORT_LIMITED_BLOCKS,
  SOURCE_WHITE_NOISE,
} from '../kernel/layout.generated.ts';
import { enter, silenceAudio, startAudio, state, stopAudio } from './life-cycle.ts';

/** A host that goes away does not leave the board muted for longer. */
const IDLE_MS = 30000;
const MAX_RUN_BLOCKS = 4000;
/** -90 dBFS: harmless even if the codec's mute should fail. */
const MAX_LOOPBACK_SAMPLE = 255;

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

function loopback(samples: number[]): number[] {
  const pins = config.board.i2s;
  const send = (sampleAt: (i: number) => number): void => {
    for (let i = 0; i < BLOCK_WORDS; i++) poke32(silence + 4 * i, sampleAt(i) << 8);
  };
  if (!silence) openRings(LEAD_BLOCKS);
  receiveFrom(pins.dataOut);
  send((i) => E.clip(samples[i] | 0, -MAX_LOOPBACK_SAMPLE, MAX_LOOPBACK_SAMPLE));
  const until = getTime() + 0.1;
  while (getTime() < until);
  const descriptor = lastReceived();
  const words = descriptor
    ? new Int32Array(peek32(peek32(descriptor + DESCRIPTOR_BUFFER), BLOCK_WORDS).buffer)
    : [];
  send(() => 0);
  receiveFrom(pins.dataIn);
  const received: number[] = [];
  for (let i = 0; i < words.length; i++) received.push(words[i] >> 8);
  return received;
}

function stream(): ReturnType<SelfTest['stream']> {
  if (!silence) openRings(LEAD_BLOCKS);
  // Noise keeps every stage at work, and a fade that never rises keeps it from the output.
  control({
    source: SOURCE_WHITE_NOISE,
    left: 1 << 28,
    right: 1 << 28,
    equalise: 1,
    metering: 1,
    fadeStep: 0,
  });
  resetKernel();
  startDriver();
  const read = (): number[] => [report(REPORT_BLOCKS), getTime(), cycleCount(), report(REPORT_CYCLES)];
  const alive = awaitBlocks(4);
  const from = read();
  if (alive) awaitBlocks(500);
  const to = read();
  stopDriver();
  return {
    frames: (to[0] - from[0]) * BLOCK_FRAMES,
    seconds: to[1] - from[1],
    cycles: (to[2] - from[2]) >>> 0,
    kernelCycles: (to[3] - from[3]) >>> 0,
  };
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

/** Wraps a step so that it refuses to run outside a test, or on code that is not there. */
function step<A, B, Result>(run: (a: A, b: B) => Result): (a?: A, b?: B) => Result {
  return (a, b) => {
    requireTesting();
    if (!kernel) loadKernel();
    return run(a as A, b as B);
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
  reset: step((controls: Controls) => {
    control(controls);
    resetKernel();
  }),
  run: step((blocks: number, controls: Controls | undefined) => {
    if (controls) control(controls);
    return exercise(E.clip(blocks | 0, 0, MAX_RUN_BLOCKS), 0, 0) >>> 0;
  }),
  capture: step(capture),
  report: step(() => ({
    meter: readMeter(),
    clipped: report(REPORT_CLIPPED_SAMPLES),
    limitedBlocks: report(REPORT_LIMITED_BLOCKS),
  })),
  loopback: step(loopback),
  stream: step(stream),
};
