import type { Clock, Task } from '../clock.ts';
import type { Counters } from '../counters.ts';
import { BoardFault } from '../fault.ts';
import { CodeCache } from '../xtensa/code-cache.ts';
import { Cpu, type Stack } from '../xtensa/cpu.ts';
import { Gpio } from './gpio.ts';
import { Heap } from './heap.ts';
import { I2s } from './i2s.ts';
import { Memory, PSRAM_BYTES, PSRAM_START } from './memory.ts';
import { romRoutines } from './rom.ts';
import { Scheduler } from './scheduler.ts';

const CYCLES_PER_US = 240;
/** A budget for code in RTC fast memory, which is on the 80 MHz bus. It has not been measured. */
const CYCLES_PER_INSTRUCTION = 6;
/** DMA catches up after so many instructions: 50 µs. */
const SLICE_INSTRUCTIONS = 2000;
const WATCHDOG_US = 300_000;

const INTERRUPT_STACK: Stack = { start: 0x3ffb0000, bytes: 1024 };
const THREAD_STACK: Stack = { start: 0x3ffb2000, bytes: 8192 };
const HEAP_START = 0x3ffe4350;
/** Espruino leaves 40000 bytes when its variables have to share internal RAM. */
const HEAP_BYTES = { withPsram: 100_000, without: 40_000 };
const VARIABLES_START = { withPsram: PSRAM_START, without: 0x3ffc0000 };
const PSRAM_HEAP_OFFSET = 0x40000;

export interface ChipOptions {
  readonly clock: Clock;
  readonly counters: Counters;
  readonly psram: boolean;
  readonly deadI2s: boolean;
  readonly externalLevel: (pin: number) => boolean | undefined;
  readonly profile: () => Map<number, number> | undefined;
}

/** An ESP32 from one reset to the next. */
export class Chip {
  readonly memory: Memory;
  readonly gpio: Gpio;
  readonly i2s: I2s;
  readonly scheduler: Scheduler;
  readonly heaps: Heap[];
  readonly psram: boolean;
  /** Where the interpreter keeps its variables. */
  readonly variablesStart: number;
  readonly resetUs: number;
  private readonly options: ChipOptions;
  private readonly threadCpu: Cpu;
  private readonly interruptCpu: Cpu;

  constructor(options: ChipOptions) {
    const { clock, counters, psram } = options;
    const memory = new Memory(psram);
    const fit = psram ? 'withPsram' : 'without';
    this.options = options;
    this.psram = psram;
    this.resetUs = clock.nowUs;
    this.memory = memory;
    this.gpio = new Gpio(options.externalLevel);
    this.i2s = new I2s(memory.dram, counters, options.deadI2s);
    memory.peripherals.push(this.i2s, this.gpio);
    this.scheduler = new Scheduler(clock);
    this.variablesStart = VARIABLES_START[fit];
    this.heaps = [new Heap(memory, HEAP_START, HEAP_BYTES[fit])];
    if (psram)
      this.heaps.push(new Heap(memory, PSRAM_START + PSRAM_HEAP_OFFSET, PSRAM_BYTES - PSRAM_HEAP_OFFSET));
    const code = new CodeCache(memory, romRoutines(memory, this.heaps));
    this.threadCpu = new Cpu(memory, code, THREAD_STACK);
    this.interruptCpu = new Cpu(memory, code, INTERRUPT_STACK);
    for (const cpu of [this.threadCpu, this.interruptCpu]) {
      cpu.cycleCount = (executed): number =>
        ((clock.nowUs - this.resetUs) * CYCLES_PER_US + executed * CYCLES_PER_INSTRUCTION) | 0;
    }
  }

  /** Calls native code from the interpreter's thread. */
  *call(address: number, args: readonly number[]): Task<number> {
    const cpu = this.threadCpu;
    cpu.start(address, args);
    for (let done = false; !done; ) {
      done = this.runSlice(cpu);
      yield usedUs(cpu);
    }
    return cpu.result;
  }

  /** Calls native code from an interrupt handler. */
  *callInInterrupt(address: number, args: readonly number[]): Task {
    const { clock, counters } = this.options;
    const cpu = this.interruptCpu;
    const deadlineUs = clock.nowUs + WATCHDOG_US;
    counters.interrupts++;
    cpu.start(address, args);
    for (let done = false; !done; ) {
      if (clock.nowUs > deadlineUs)
        throw new BoardFault('watchdog', 'An interrupt ran for more than 300 ms.');
      done = this.runSlice(cpu);
      counters.interruptInstructions += cpu.executed;
      yield usedUs(cpu);
    }
  }

  private runSlice(cpu: Cpu): boolean {
    cpu.profile = this.options.profile();
    const done = cpu.run(SLICE_INSTRUCTIONS);
    this.options.counters.instructions += cpu.executed;
    return done;
  }
}

function usedUs(cpu: Cpu): number {
  return (cpu.executed * CYCLES_PER_INSTRUCTION) / CYCLES_PER_US;
}
