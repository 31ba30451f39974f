// Routines in the ESP32's ROM, at the addresses of ESP-IDF's esp32.rom.ld.
import { fail } from './fault.ts';

const CALLOC = 0x4000bee4;
const FREE = 0x4000beb8;
const XTHAL_GET_CCOUNT = 0x4000c050;

const INTERNAL_RAM = 0x3ffae000;
const INTERNAL_RAM_END = 0x40000000;

export const CPU_HZ = 240e6;

export const cycleCount: () => number = E.nativeCall(XTHAL_GET_CCOUNT, 'int()');
export const free: (address: number) => void = E.nativeCall(FREE, 'void(int)');
const calloc = E.nativeCall(CALLOC, 'int(int,int)');

/**
 * Zeroed memory that DMA can reach and that never moves, unlike a typed array's. Up to 16 KB: the heap sends
 * larger requests to PSRAM, as it does any when internal RAM is short.
 */
export function allocate(bytes: number): number {
  const address = calloc(bytes, 1);
  if (address >= INTERNAL_RAM && address + bytes <= INTERNAL_RAM_END) return address;
  if (address) free(address);
  return fail('no-memory', `There are not ${bytes} bytes of internal RAM free.`);
}
