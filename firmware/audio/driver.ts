// Calls the kernel about once a millisecond: from the hardware timer if there is one, or else from an interval.
import { library } from '../hardware/libraries.ts';
import { config } from '../image.ts';
import { fadeStepWord } from '../kernel/controls.ts';
import { BLOCK_FRAMES, REPORT_BLOCKS, REPORT_FADE } from '../kernel/layout.generated.ts';
import { ON_TIMER_ADDRESS, SERVICE_ADDRESS } from '../kernel/xtensa.generated.ts';
import { control, kernel, report } from './kernel.ts';

const timer = config.driver === 'auto' ? library('timer') : undefined;
const service = E.nativeCall(SERVICE_ADDRESS, 'void(int)');

export const DRIVER: 'timer' | 'interval' = timer ? 'timer' : 'interval';

/**
 * How many blocks late a call may be. An interval waits for the interpreter, so it gets all that 45 ms of latency
 * allows, or what fits in the heap when Espruino's own variables are there too.
 */
export const LEAD_BLOCKS: number = timer ? 3 : config.board.psram ? 35 : 18;

export const QUICK_FADE_SECONDS = 0.05;

let handle: number | undefined;

export function startDriver(): void {
  if (handle !== undefined) return;
  handle = timer
    ? timer.add({ type: 'EXEC', ptr: ON_TIMER_ADDRESS, userdata: kernel, time: 1, interval: 1 })
    : Number(setInterval(service, 2, kernel));
}

export function stopDriver(): void {
  if (handle === undefined) return;
  if (timer) timer.remove(handle);
  else clearInterval(handle);
  handle = undefined;
}

/** Holds the interpreter, but not the audio, for so many blocks. Returns false if they did not come. */
export function awaitBlocks(blocks: number): boolean {
  const first = report(REPORT_BLOCKS);
  const deadline = getTime() + 0.1 + (2 * blocks * BLOCK_FRAMES) / config.rate;
  while (((report(REPORT_BLOCKS) - first) | 0) < blocks) {
    if (getTime() > deadline) return false;
    if (!timer) service(kernel);
  }
  return true;
}

/** Returns once the last of the sound has left the rings. */
export function fadeOut(): void {
  if (handle === undefined) return;
  control({ fadeStep: fadeStepWord(-QUICK_FADE_SECONDS, config.rate) });
  while (report(REPORT_FADE) > 0) if (!awaitBlocks(5)) return;
  awaitBlocks(LEAD_BLOCKS + 5);
}
