/** The ESP32's address space (ESP-IDF, soc/esp32/soc.h), as far as a program under Espruino may use it. */
import { BoardFault, hex } from '../fault.ts';

/** Internal data RAM, which is also all that DMA can reach. */
export const DRAM_START = 0x3ffae000;
export const DRAM_BYTES = 0x52000;
export const PSRAM_START = 0x3f800000;
export const PSRAM_BYTES = 0x400000;
const RTC_CODE_START = 0x400c0000;
const RTC_DATA_START = 0x3ff80000;
const RTC_SLOW_START = 0x50000000;
const RTC_BYTES = 0x2000;
/** The deep-sleep wake routine lives at the start of RTC fast memory. */
const RTC_RESERVED_BYTES = 0x400;
const PERIPHERAL_START = 0x3ff00000;

/** A word's tag. Zero means that it is not the program's to write. */
export const OWNED = 1;
/** Owned, and written since DMA last read it. */
export const WRITTEN = 2;

/** What RAM holds before it is written. */
export const RUBBISH = 0xa5;

export class Ram {
  readonly start: number;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly tags: Uint8Array;

  constructor(start: number, size: number) {
    this.start = start;
    this.bytes = new Uint8Array(size);
    this.words = new Int32Array(this.bytes.buffer);
    this.tags = new Uint8Array(size / 4);
  }

  holds(address: number): boolean {
    return address >= this.start && address < this.start + this.bytes.length;
  }
}

/** A block of 32-bit registers. Both methods answer undefined or false for an address that is not theirs. */
export interface Peripheral {
  read(address: number): number | undefined;
  write(address: number, value: number): boolean;
}

export class Memory {
  readonly dram = new Ram(DRAM_START, DRAM_BYTES);
  readonly peripherals: Peripheral[] = [];
  onCodeChange = (): void => {};
  private readonly rtc = new Ram(RTC_DATA_START, RTC_BYTES);
  private readonly rams = [this.dram, this.rtc, new Ram(RTC_SLOW_START, RTC_BYTES)];
  /** The words of RTC fast memory that have been translated. */
  private readonly fetched = new Uint8Array(RTC_BYTES / 4);

  constructor(psram = false) {
    for (const ram of this.rams) ram.bytes.fill(RUBBISH);
    if (psram) this.rams.push(new Ram(PSRAM_START, PSRAM_BYTES));
    this.claim(RTC_DATA_START + RTC_RESERVED_BYTES, RTC_BYTES - RTC_RESERVED_BYTES);
    this.claim(RTC_SLOW_START, RTC_BYTES);
  }

  /** Lets the program write to a range of RAM, or with `owned` false forbids it again. */
  claim(address: number, bytes: number, owned = true): void {
    const ram = this.ramAt(address);
    const first = (address - ram.start) >> 2;
    ram.tags.fill(owned ? OWNED : 0, first, first + Math.ceil(bytes / 4));
  }

  /** Reads 1, 2 or 4 bytes as an unsigned number. */
  read(address: number, size: number): number {
    const at = this.resolve(address, size, 'Load from');
    if (isPeripheral(at)) {
      for (const peripheral of this.peripherals) {
        const value = peripheral.read(at);
        if (value !== undefined) return value >>> 0;
      }
      throw unknownRegister(at);
    }
    const ram = this.ramAt(at, 'Load from');
    const offset = at - ram.start;
    if (size === 4) return ram.words[offset >> 2] >>> 0;
    return size === 1 ? ram.bytes[offset] : ram.bytes[offset] | (ram.bytes[offset + 1] << 8);
  }

  write(address: number, size: number, value: number): void {
    const at = this.resolve(address, size, 'Store to');
    if (isPeripheral(at)) {
      if (this.peripherals.some((peripheral) => peripheral.write(at, value | 0))) return;
      throw unknownRegister(at);
    }
    const ram = this.ramAt(at, 'Store to');
    const offset = at - ram.start;
    const word = offset >> 2;
    if (!ram.tags[word]) {
      throw new BoardFault('memory', `Store to ${hex(address)}, which the program has not allocated.`);
    }
    const before = ram.words[word];
    for (let i = 0; i < size; i++) ram.bytes[offset + i] = value >> (8 * i);
    ram.tags[word] = WRITTEN;
    if (ram === this.rtc && this.fetched[word] && ram.words[word] !== before) {
      this.fetched.fill(0);
      this.onCodeChange();
    }
  }

  isExecutable(address: number): boolean {
    return address >= RTC_CODE_START && address < RTC_CODE_START + RTC_BYTES;
  }

  fetchWord(address: number): number {
    if (!this.isExecutable(address)) {
      const why = address >>> 0 < 0x40000000 ? 'data memory cannot be executed' : 'no code is modelled there';
      throw new BoardFault('fetch', `Jump to ${hex(address)}: ${why}. Code belongs in RTC fast memory.`);
    }
    const word = (address - RTC_CODE_START) >> 2;
    this.fetched[word] = 1;
    return this.rtc.words[word];
  }

  fetch(address: number): number {
    return (this.fetchWord(address) >>> (8 * (address & 3))) & 255;
  }

  /** Checks width and alignment, and gives the data address of an instruction address. */
  private resolve(address: number, size: number, verb: string): number {
    if (address & (size - 1)) throw new BoardFault('memory', `${verb} unaligned address ${hex(address)}.`);
    const isCode = this.isExecutable(address);
    if (size !== 4 && (isCode || isPeripheral(address))) {
      throw new BoardFault('memory', `${verb} ${hex(address)}, which allows 32-bit access only.`);
    }
    return isCode ? address - RTC_CODE_START + RTC_DATA_START : address;
  }

  private ramAt(address: number, verb = 'Use of'): Ram {
    for (const ram of this.rams) if (ram.holds(address)) return ram;
    throw new BoardFault('memory', `${verb} ${hex(address)}, where there is no RAM.`);
  }
}

function isPeripheral(address: number): boolean {
  return address >= PERIPHERAL_START && address < RTC_DATA_START;
}

function unknownRegister(address: number): BoardFault {
  return new BoardFault('register', `Unknown register ${hex(address)}.`);
}
