// Turns the kernel's running totals of energy into levels.
import type { MeterReading } from '../console.ts';
import { fromDb, round, toDb } from '../control/numbers.ts';
import { CPU_HZ } from '../hardware/rom.ts';
import { config } from '../image.ts';
import {
  BIN_BLOCKS,
  BLOCK_FRAMES,
  ENERGY_BITS,
  INPUT_BINS,
  KERNEL_REPORT,
  OUTPUT_BINS,
  REPORT_BINS,
  REPORT_CYCLES,
  REPORT_INPUT_ENERGY,
  REPORT_LIMITED_BLOCKS,
  REPORT_OUTPUT_ENERGY,
} from '../kernel/layout.generated.ts';
import { kernel, report } from './kernel.ts';

const BIN_FRAMES = BIN_BLOCKS * BLOCK_FRAMES;
const WORD = 4294967296;
const FULL_SCALE_BIN = BIN_FRAMES * WORD * (1 << (ENERGY_BITS - 32));
/** Below this the filters' own rounding begins to show. */
const FLOOR_LUFS = -90;

/** A 64-bit total as its low and high word. */
type Total = Uint32Array;

const inputTotal = (bin: number): Total =>
  peek32(kernel + KERNEL_REPORT + REPORT_INPUT_ENERGY + 8 * (bin & (INPUT_BINS - 1)), 2);

const outputTotal = (bin: number, channel: number): Total =>
  peek32(kernel + KERNEL_REPORT + REPORT_OUTPUT_ENERGY + 16 * (bin & (OUTPUT_BINS - 1)) + 8 * channel, 2);

const meanSquare = (from: Total, to: Total, bins: number): number =>
  (((to[1] - from[1]) | 0) * WORD + (to[0] - from[0])) / bins / FULL_SCALE_BIN;

const binsIn = (seconds: number): number => Math.round((seconds * config.rate) / BIN_FRAMES);

export function readMeter(secondsAgo: number): MeterReading {
  const bin = report(REPORT_BINS) - binsIn(E.clip(secondsAgo, 0, 1));
  const loudness = (seconds: number): number | null => {
    const bins = binsIn(seconds);
    const lufs = toDb(meanSquare(inputTotal(bin - bins), inputTotal(bin), bins)) + config.kOffsetDb;
    return lufs > FLOOR_LUFS ? round(lufs, 100) : null;
  };
  return { momentary: loudness(0.4), shortTerm: loudness(3) };
}

interface Totals {
  readonly bin: number;
  readonly input: Total;
  readonly left: Total;
  readonly right: Total;
  readonly cycles: number;
  readonly limited: number;
}

export interface Period {
  readonly seconds: number;
  readonly inputLufs: number;
  /** A-weighted, in the louder ear, with a full-scale 1 kHz sine as 1. */
  readonly outputPower: number;
  readonly load: number;
  readonly limiting: boolean;
}

function readTotals(): Totals {
  const bin = report(REPORT_BINS);
  return {
    bin: bin,
    left: outputTotal(bin, 0),
    right: outputTotal(bin, 1),
    input: inputTotal(bin),
    cycles: report(REPORT_CYCLES),
    limited: report(REPORT_LIMITED_BLOCKS),
  };
}

/** Returns a function that measures the time since its last call, or gives `undefined` if no audio has passed. */
export function periodMeter(): () => Period | undefined {
  let last = readTotals();
  return () => {
    const from = last;
    const to = readTotals();
    const bins = (to.bin - from.bin) | 0;
    if (bins === 0) return undefined;
    last = to;
    const seconds = (bins * BIN_FRAMES) / config.rate;
    const output = Math.max(meanSquare(from.left, to.left, bins), meanSquare(from.right, to.right, bins));
    return {
      seconds: seconds,
      inputLufs: toDb(meanSquare(from.input, to.input, bins)) + config.kOffsetDb,
      outputPower: 2 * output * fromDb(config.aOffsetDb),
      load: ((to.cycles - from.cycles) >>> 0) / CPU_HZ / seconds,
      limiting: to.limited !== from.limited,
    };
  };
}
