export type FaultKind =
  /** An access that the bus refuses, or one that would damage what others own. */
  | 'memory'
  /** A jump to memory that cannot be executed. */
  | 'fetch'
  | 'instruction'
  | 'register'
  | 'dma'
  | 'stack'
  | 'watchdog'
  /** Flash was touched while the hardware timer ran. */
  | 'flash'
  /** Something that Espruino lacks, or that is not modelled. The only kind that does not restart the chip. */
  | 'javascript';

/** The program did something that would crash or misbehave on the chip. */
export class BoardFault extends Error {
  override readonly name: string = 'BoardFault';
  readonly kind: FaultKind;

  constructor(kind: FaultKind, message: string) {
    super(message);
    this.kind = kind;
  }
}

export function hex(value: number): string {
  return `0x${(value >>> 0).toString(16).toUpperCase().padStart(8, '0')}`;
}
