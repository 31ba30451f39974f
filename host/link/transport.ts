/**
 * A byte stream to a board's console: a serial device, TCP, Web Serial or a virtual board in this process.
 * All waiting goes through `read`, and all timing through `nowMs`, so that a virtual board can supply its
 * own clock and a test of a five-second time-out takes no time.
 */
export interface Transport {
  /** The port as the user knows it, for messages. */
  readonly name: string;
  write(bytes: Uint8Array): Promise<void>;
  /** Resolves with bytes as soon as there are any, or with none after `timeoutMs`. */
  read(timeoutMs: number): Promise<Uint8Array>;
  nowMs(): number;
  close(): Promise<void>;
}
