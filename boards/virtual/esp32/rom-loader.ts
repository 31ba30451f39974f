/** The mask ROM's download mode, as far as a host needs to recognise it (esptool's serial protocol). */
const SLIP_END = 0xc0;
const REQUEST = 0;
const SYNC = 8;
const SYNC_REPLY = [SLIP_END, 1, SYNC, 4, 0, 0x07, 0x07, 0x12, 0x20, 0, 0, 0, 0, SLIP_END];

/** Returns a receiver of bytes that answers SYNC and ignores all else. */
export function romLoader(send: (bytes: readonly number[]) => void): (byte: number) => void {
  let head: number[] = [];
  return (byte) => {
    if (byte === SLIP_END) {
      if (head[0] === REQUEST && head[1] === SYNC) send(SYNC_REPLY);
      head = [];
    } else if (head.length < 2) head.push(byte);
  };
}
