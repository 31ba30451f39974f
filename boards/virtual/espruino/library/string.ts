import { fromBytes } from '../../bytes.ts';
import { checkLength, join, toInteger, toText } from '../convert.ts';
import { itemAt } from '../members.ts';
import type { Realm } from '../realm.ts';
import { GuestArray, isString, type Native, type Value } from '../values.ts';
import { optionalInteger } from './array.ts';

export function installString(realm: Realm): void {
  const method =
    (run: (text: string, a: Value, b: Value) => Value): Native =>
    ([a, b], self) =>
      run(toText(self), a, b);
  const characterAt = (self: Value, index: Value): string =>
    toInteger(index) < 0 || !isString(self) ? '' : toText(itemAt(self, toInteger(index)) ?? '');
  const type = realm.defineClass('String', (args) => (args.length > 0 ? toText(args[0]) : ''), {
    charAt: ([index], self) => characterAt(self, index),
    charCodeAt: ([index], self) => characterAt(self, index).charCodeAt(0),
    indexOf: method((text, part, from) => text.indexOf(toText(part), toInteger(from))),
    lastIndexOf: method((text, part, from) => text.lastIndexOf(toText(part), optionalInteger(from))),
    includes: method((text, part, from) => text.includes(toText(part), toInteger(from))),
    startsWith: method((text, part, from) => text.startsWith(toText(part), toInteger(from))),
    endsWith: method((text, part, end) => text.endsWith(toText(part), optionalInteger(end))),
    slice: method((text, start, end) => text.slice(toInteger(start), optionalInteger(end))),
    substring: method((text, start, end) => text.substring(toInteger(start), optionalInteger(end))),
    substr: method((text, start, length) =>
      text.slice(toInteger(start)).slice(0, Math.max(0, optionalInteger(length) ?? Infinity)),
    ),
    split: method((text, mark) => new GuestArray(mark === undefined ? [text] : text.split(toText(mark)))),
    replace: method((text, part, replacement) => text.replace(toText(part), () => toText(replacement))),
    concat: (parts, self) => join(new GuestArray([self, ...parts].map((part) => toText(part))), ''),
    trim: method((text) => text.trim()),
    toLowerCase: method((text) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())),
    toUpperCase: method((text) => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase())),
    repeat: method((text, count) => {
      checkLength(text.length * toInteger(count));
      return text.repeat(toInteger(count));
    }),
    padStart: method((text, length, pad) =>
      text.padStart(checkLength(toInteger(length)), toText(pad ?? ' ')),
    ),
    padEnd: method((text, length, pad) => text.padEnd(checkLength(toInteger(length)), toText(pad ?? ' '))),
  });
  realm.define({ fromCharCode: (codes) => fromBytes(Uint8Array.from(codes, toInteger)) }, type);
}
