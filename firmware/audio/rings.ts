// Builds the DMA descriptors that kernel/rings.h works with, and runs the I2S on them.
import { startI2s, stopI2s } from '../hardware/i2s.ts';
import { allocate, free } from '../hardware/rom.ts';
import {
  BLOCK_WORDS,
  DESCRIPTOR_BYTES,
  KERNEL_RINGS,
  RINGS_END,
  RINGS_LEAD,
  RINGS_LENGTH,
  RINGS_READ,
  RINGS_RECEIVE,
  RINGS_SPARE,
  RINGS_TRANSMIT,
} from '../kernel/layout.generated.ts';
import { kernel } from './kernel.ts';

const BLOCK_BYTES = 4 * BLOCK_WORDS;
/** Owned by the DMA, ends a frame, and is full. */
const FLAGS = (1 << 31) | (1 << 30) | (BLOCK_BYTES << 12) | BLOCK_BYTES;
/** Beyond the lead, a ring needs the blocks that the DMA and the kernel have in hand. */
const SPARE_BLOCKS = 5;

let allocations: number[] = [];
let running = false;

/** The buffer that the transmitter repeats while the kernel gives it nothing, or 0 while the I2S is stopped. */
export let silence = 0;

function take(bytes: number): number {
  const address = allocate(bytes);
  allocations.push(address);
  return address;
}

function buildRing(length: number): number {
  const first = take(length * DESCRIPTOR_BYTES);
  const buffers = take(length * BLOCK_BYTES);
  for (let i = 0; i < length; i++) {
    const next = first + ((i + 1) % length) * DESCRIPTOR_BYTES;
    poke32(first + i * DESCRIPTOR_BYTES, [FLAGS, buffers + i * BLOCK_BYTES, next]);
  }
  return first;
}

function buildSilence(): number {
  const descriptor = take(DESCRIPTOR_BYTES);
  poke32(descriptor, [FLAGS, silence, descriptor]);
  return descriptor;
}

export function openRings(lead: number): void {
  const rings = kernel + KERNEL_RINGS;
  const length = lead + SPARE_BLOCKS;
  silence = take(BLOCK_BYTES);
  const receive = buildRing(length);
  const end = buildSilence();
  poke32(rings + RINGS_LENGTH, length);
  poke32(rings + RINGS_LEAD, lead);
  poke32(rings + RINGS_RECEIVE, receive);
  poke32(rings + RINGS_TRANSMIT, buildRing(length));
  poke32(rings + RINGS_END, end);
  poke32(rings + RINGS_SPARE, buildSilence());
  poke32(rings + RINGS_READ, 0);
  running = true;
  startI2s(receive, end, BLOCK_WORDS);
}

export function closeRings(): void {
  if (running) stopI2s();
  running = false;
  for (const address of allocations) free(address);
  allocations = [];
  silence = 0;
}
