/**
 * Storage holds two images, in slots that are written by turns. The boot loader runs the newer of those whose
 * checksum is right, so an upload takes effect with its last byte and not before.
 *
 * A slot is one comment line and then the image:  //CCCCCCCCCC 1 GGGGGGGGGG
 * C is the CRC-32 of all that follows it, 1 the format and G the generation, all in decimal.
 */
import { BoardError } from './board-error.ts';
import { crc32 } from './crc32.ts';
import { despiteRestarts, type Session } from './session.ts';

const SLOTS = ['isophone.even', 'isophone.odd'];
export const SLOT_HEADER_BYTES = 26;
/** No button skips Espruino's boot code on the ESP32. This pause is the way in when an image crashes the chip. */
const PAUSE_MS = 1000;
const START_TIMEOUT_MS = 10_000;
const POLL_MS = 50;

export interface Slot {
  readonly name: string;
  readonly generation: number;
}

export function slotOf(generation: number): Slot {
  return { name: SLOTS[generation % 2], generation };
}

export function slotContents({ generation }: Slot, image: string): string {
  const digits = (value: number): string => String(value).padStart(10, '0');
  const checked = ` 1 ${digits(generation)}\n${image}`;
  return `//${digits(crc32(checked))}${checked}`;
}

/** An expression for the board: the `Slot` that it would boot, or undefined. */
export const NEWEST_SLOT = `(function(){
var S=require('Storage'),best;
${JSON.stringify(SLOTS)}.forEach(function(name){
var head=S.read(name,0,${SLOT_HEADER_BYTES});
if(!head||E.CRC32(S.read(name,12))!==parseInt(head.substr(2,10),10))return;
var generation=parseInt(head.substr(15,10),10);
if(!best||generation>best.generation)best={name:name,generation:generation};});
return best;})()`.replaceAll('\n', '');

/** One statement, so that a copy torn by a power cut does nothing at all. */
export const LOADER = `if(!global._loader)global._loader={timer:setTimeout(function(){
_loader.timer=undefined;
if(global.isophone)return;
_loader.slot=${NEWEST_SLOT};
try{if(_loader.slot)eval(require('Storage').read(_loader.slot.name));}
catch(e){_loader.error=''+e;print('Isophone did not start: '+e);}
},${PAUSE_MS})};`.replaceAll('\n', '');

export interface RunningFirmware {
  readonly checksum: string;
  /** The id of the board profile that it was built for. */
  readonly board: string;
  readonly state: string;
  readonly fault?: string;
}

/** The image threw an exception as it started. */
export class StartError extends BoardError {
  override readonly name = 'StartError';
}

interface BootState {
  readonly pausing?: boolean;
  readonly error?: string;
  readonly firmware?: RunningFirmware;
}

const BOOT_STATE = `(function(l,i){
if(l.timer||l.error||!i)return{pausing:!!l.timer,error:l.error};
var a=i.info(),b=i.status();
return{firmware:{checksum:a.checksum,board:a.board,state:b.state,fault:b.fault||undefined}};
})(global._loader||{},global.isophone)`.replaceAll('\n', '');

/** Waits until the boot loader and the firmware's own start are over. Undefined means that no firmware runs. */
export function awaitFirmware(session: Session): Promise<RunningFirmware | undefined> {
  return despiteRestarts(async () => {
    const endMs = session.nowMs() + START_TIMEOUT_MS;
    do {
      const { pausing, error, firmware } = await session.evaluate<BootState>(BOOT_STATE);
      if (error) {
        throw new StartError(
          `The firmware on ${session.name} crashed as it started (${error}). Build the image again and flash it.`,
        );
      }
      if (!pausing && firmware?.state !== 'starting') return firmware;
      await session.sleep(POLL_MS);
    } while (session.nowMs() < endMs);
    throw new StartError(
      `The firmware on ${session.name} is still starting after ${START_TIMEOUT_MS / 1000} s. Build the image again and flash it.`,
    );
  });
}

/** Fades the firmware out and leaves a bare interpreter, in which Storage is safe to use. */
export async function haltFirmware(session: Session): Promise<void> {
  // A broken image may have no working stop(). It must not stand in the way of its replacement.
  await session.evaluate(`(function(l){
if(l&&l.timer)clearTimeout(l.timer);
try{if(global.isophone)isophone.stop();}catch(e){}
})(global._loader)`);
  await session.restart('reset()');
  // A power cut at that moment looks the same as the reset, but runs the loader again.
  await session.evaluate('global._loader&&_loader.timer&&clearTimeout(_loader.timer)');
}
