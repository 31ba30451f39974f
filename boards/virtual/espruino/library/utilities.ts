/** The members of `E` that touch no hardware. */
import { View } from '../buffers.ts';
import { flatten, toData, toText } from '../convert.ts';
import { inspect } from '../json.ts';
import type { Realm } from '../realm.ts';
import { BackedString, type Bytes, GuestArray, isString, type Native, type Value } from '../values.ts';
import { clip } from './math.ts';

const CRC32_POLYNOMIAL = 0xedb88320;

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? CRC32_POLYNOMIAL : 0);
  }
  return ~crc >>> 0;
}

export function utilities(realm: Realm): Record<string, Native> {
  const gather = (args: Value[]): Bytes => realm.newBytes(toData(new GuestArray(args)));
  const flatString: Native = (args) => new BackedString(gather(args));
  return {
    CRC32: ([data]) => crc32(toData(data)),
    clip,
    sum: ([list]) => flatten(list).reduce((sum, number) => sum + number, 0),
    toJS: ([value]) => inspect(value),
    toString: flatString,
    toFlatString: flatString,
    toUint8Array: (args) => new View(new View(gather(args))),
    toArrayBuffer: ([text]) => {
      if (!isString(text)) return undefined;
      return new View(text instanceof BackedString ? text.bytes : realm.newBytes(toData(toText(text))));
    },
  };
}
