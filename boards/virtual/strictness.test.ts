import { describe, expect, it } from 'vitest';
import { blankBoard, CALLOC, CODE, faultOf, pokeCode } from './testing/blank.ts';

const ENTRY = '364100';
const RETW = '1df0';
const call = (hex, args = '') => `${pokeCode(hex)};E.nativeCall(${CODE},"int(int,int)")(${args})`;
const timer = (hex) => `${pokeCode(hex)};require("timer").add({type:"EXEC",ptr:${CODE},time:1,interval:1})`;
/** Clocks I2S0, links a descriptor of 64 bytes at `buffer` to itself, and starts the transmit DMA. */
const dma = (buffer) =>
  `poke32(0x3FF000C0,peek32(0x3FF000C0)|16);poke32(0x3FF000C4,0);var d=${CALLOC}(12,1);` +
  `poke32(d,[0xC0040040,${buffer},d]);poke32(0x3FF4F030,(d&0xFFFFF)|1<<29)`;

describe('the virtual board', () => {
  it.each([
    [
      'a DMA buffer in PSRAM',
      dma('E.getAddressOf(global.b=new Int32Array(16),true)'),
      /^dma: .*outside internal RAM/,
    ],
    ['a DMA buffer that nobody allocated', dma(0x3ffd0000), /^dma: .*not allocated/],
    ['code in data memory', `E.nativeCall(${CALLOC}(16,1),"void()")()`, /^fetch: .*data memory/],
    ['code in a string', 'E.nativeCall(0,"void()","\\x36\\x41\\x00\\x1d\\xf0")()', /^fetch: .*data memory/],
    ['an unknown instruction', call(`${ENTRY} 000000`), /^instruction: /],
    ['a division by zero', call(`${ENTRY} 3022d2 ${RETW}`, '1,0'), /^instruction: Division by zero/],
    ['an unknown register', 'poke32(0x3FF4F0F0,1)', /^register: .*0x3FF4F0F0/],
    ['a byte written to instruction memory', `poke8(${CODE},1)`, /^memory: .*32-bit access only/],
    ['an unaligned load', call(`${ENTRY} 2802 ${RETW}`, '0x3FFE4352'), /^memory: .*unaligned/],
    [
      'a write to freed memory',
      `var p=${CALLOC}(8,1);E.nativeCall(0x4000BEB8,"void(int)")(p);poke32(p,1)`,
      /^memory: .*not allocated/,
    ],
    [
      'Storage while the timer runs',
      `var s=require("Storage");${timer(ENTRY + RETW)};s.write("a","b")`,
      /^flash: /,
    ],
    ['require() while the timer runs', `${timer(ENTRY + RETW)};require("Wifi")`, /^flash: require/],
    ['an interrupt that never returns', timer(`${ENTRY} 06ffff`), /^watchdog: /],
    ['Math.imul', 'Math.imul(2,3)', /^javascript: Math.imul is not in Espruino/],
    ['BigInt', 'BigInt(1)', /^javascript: Espruino has no BigInt/],
    ['destructuring', 'var [a]=[1]', /^javascript: .*destructuring/],
    ['default parameters', 'function f(a=1){}', /^javascript: .*default parameters/],
    [
      'more data than the interpreter holds',
      'var a=[];for(;;)a.push(new Uint8Array(4000))',
      /^javascript: Out of memory/,
    ],
  ])('fails loudly on %s', (_, line, fault) => {
    expect(faultOf(line)).toMatch(fault);
  });

  it.each([
    ['DMA from internal RAM', dma(`${CALLOC}(64,1)`)],
    ['a timer that calls a sound function', timer(ENTRY + RETW)],
    ['a slip of the keyboard', 'pritn(1)'],
  ])('has nothing against %s', (_, line) => {
    expect(faultOf(line)).toBeUndefined();
  });

  it('does not hoist functions, and has no timer library before 2v29', () => {
    expect(() => blankBoard().evaluate('(function(){return f();function f(){}})()')).toThrow(
      /"f" is not defined/,
    );
    expect(() => blankBoard({ espruino: '2v27' }).evaluate('require("timer")')).toThrow(/not found/);
  });

  it('restarts after a crash, and keeps its Storage', () => {
    const board = blankBoard({ onFault: () => {} });
    board.serial.write('require("Storage").write("note","kept");global.x=1;poke32(0,0)\n');
    board.advance(2000);
    expect(Buffer.from(board.serial.read()).toString()).toMatch(/Guru Meditation.*SW_CPU_RESET/s);
    expect(board.evaluate('[typeof x,require("Storage").read("note")]')).toEqual(['undefined', 'kept']);
  });

  it('charges ten bits of line time for a byte', () => {
    const board = blankBoard();
    board.serial.write('\x10for(;;)Serial1.print("0123456789")\n');
    board.advance(500);
    board.serial.read();
    board.advance(1000);
    expect(board.serial.read().length / 11_520).toBeCloseTo(1, 2);
  });
});
