// Loads the native kernel, and reaches into its memory.
import { fail } from '../hardware/fault.ts';
import { allocate, CPU_HZ, cycleCount, free } from '../hardware/rom.ts';
import { config, image, type Payload } from '../image.ts';
import { type Controls, writeControls } from '../kernel/controls.ts';
import {
  BLOCK_FRAMES,
  KERNEL_BYTES,
  KERNEL_PROGRAM,
  KERNEL_REPORT,
  PROGRAM_BYTES,
  SOURCE_WHITE_NOISE,
} from '../kernel/layout.generated.ts';
import { CODE_ORIGIN, EXERCISE_ADDRESS, RESET_ADDRESS } from '../kernel/xtensa.generated.ts';

/** The address of the `Kernel` structure, or 0 while there is none. */
export let kernel = 0;

export const control = (controls: Controls): void =>
  writeControls(controls, (offset, word) => poke32(kernel + offset, word));

/** A word of the `Report`, as a signed number. */
export const report = (offset: number): number => (kernel ? peek32(kernel + KERNEL_REPORT + offset) | 0 : 0);

export const resetKernel = (): number => E.nativeCall(RESET_ADDRESS, 'void(int)')(kernel);

export const exercise = (blocks: number, capture: number, channel: number): number =>
  E.nativeCall(EXERCISE_ADDRESS, 'int(int,int,int,int)')(kernel, blocks, capture, channel);

/** Instruction memory takes only whole words. */
function store(payload: Payload, start: number): void {
  let address = start;
  payload((base64) => {
    const words = new Int32Array(E.toArrayBuffer(atob(base64)));
    poke32(address, words);
    address += 4 * words.length;
  });
}

export function checksums(): { code: number; program: number } {
  return {
    code: E.CRC32(new Uint8Array(peek32(CODE_ORIGIN, config.codeBytes / 4).buffer)),
    program: kernel && E.CRC32(E.memoryArea(kernel + KERNEL_PROGRAM, PROGRAM_BYTES)),
  };
}

export function loadKernel(): void {
  kernel = kernel || allocate(KERNEL_BYTES);
  store(image.code, CODE_ORIGIN);
  store(image.program, kernel + KERNEL_PROGRAM);
  const found = checksums();
  if (found.code !== config.codeCrc) fail('bad-kernel', 'The kernel is damaged.');
  if (found.program !== config.programCrc) fail('bad-kernel', 'The tables are damaged.');
}

/** A kernel slower than real time would never give the processor back from its interrupt. */
export function requireSpeed(): void {
  const blocks = 20;
  control({
    source: SOURCE_WHITE_NOISE,
    left: 1 << 30,
    right: 1 << 30,
    equalise: 1,
    metering: 1,
    fadeStep: 0,
  });
  resetKernel();
  const start = cycleCount();
  exercise(blocks, 0, 0);
  const load = (((cycleCount() - start) | 0) / CPU_HZ / (blocks * BLOCK_FRAMES)) * config.rate;
  if (load > 1) fail('too-slow', `The kernel needs ${Math.round(100 * load)} % of the processor.`);
}

export function unloadKernel(): void {
  if (kernel) free(kernel);
  kernel = 0;
}
