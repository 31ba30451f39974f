// Saved state, in 64 KB of flash that Espruino's partition table leaves free. Storage would not do: when it is
// full it compacts, which is not safe against a power cut and moves the running image from under itself.
//
// Each record goes to the next of 32 slots, so a page is erased once in 32 saves, and never the page with the
// newest record. A slot holds four little-endian words (MAGIC, sequence, length, CRC-32), then the text.
import { library } from './libraries.ts';

const START = 0x310000;
const PAGE_BYTES = 4096;
const SLOT_BYTES = 2048;
const SLOTS = 32;
const HEADER_BYTES = 16;
/** "ISO1" */
const MAGIC = 0x314f5349;

const flash = library('Flash') as EspruinoLibraries['Flash'];
let newestSlot = -1;
let sequence = 0;

const slotAddress = (slot: number): number => START + slot * SLOT_BYTES;
const headerOf = (slot: number): Int32Array =>
  new Int32Array(flash.read(HEADER_BYTES, slotAddress(slot)).buffer);
const crcOf = (count: number, text: string): number => E.CRC32(`${count}${text}`) | 0;

function textOf(slot: number, header: Int32Array): string | undefined {
  if (header[0] !== MAGIC || header[2] < 1 || header[2] > SLOT_BYTES - HEADER_BYTES) return undefined;
  const text = E.toString(flash.read(header[2], slotAddress(slot) + HEADER_BYTES));
  return crcOf(header[1], text) === header[3] ? text : undefined;
}

/** The newest record that is whole. Call this before the first write. */
export function readJournal(): string | undefined {
  let newest: string | undefined;
  // Downward, so that at most two records have to be read in full.
  for (let slot = SLOTS - 1; slot >= 0; slot--) {
    const header = headerOf(slot);
    const text = header[1] > sequence ? textOf(slot, header) : undefined;
    if (text !== undefined) {
      newest = text;
      newestSlot = slot;
      sequence = header[1];
    }
  }
  return newest;
}

/** Only while the hardware timer is stopped. Returns whether the record read back whole. */
export function writeJournal(text: string): boolean {
  let slot = (newestSlot + 1) % SLOTS;
  // A power cut may have left part of a record in the second slot of a page.
  if (slotAddress(slot) % PAGE_BYTES !== 0 && headerOf(slot)[0] !== -1) slot = (slot + 1) % SLOTS;
  if (slotAddress(slot) % PAGE_BYTES === 0) flash.erasePage(slotAddress(slot));
  const header = new Int32Array([MAGIC, sequence + 1, text.length, crcOf(sequence + 1, text)]);
  const padding = '   '.substr(0, -text.length & 3);
  flash.write(E.toString(new Uint8Array(header.buffer)) + text + padding, slotAddress(slot));
  if (textOf(slot, headerOf(slot)) !== text) return false;
  newestSlot = slot;
  sequence++;
  return true;
}
