/**
 * The integer instructions of the ESP32's LX6 core (Xtensa ISA Reference Manual, chapters 6 and 7).
 *
 * A pattern gives the nibbles op2 op1 r s t op0, or r s t op0 for a narrow instruction. A dot is a field, and
 * brackets spell out one nibble's bits. Effects are JavaScript on 32-bit integers: $1 is the first operand,
 * `c` the processor and `x` a temporary.
 */
import type { OperandName } from './operands.ts';

export type Effect =
  | { readonly kind: 'compute' | 'branch' | 'leave' | 'loop'; readonly code: string }
  | { readonly kind: 'load' | 'store'; readonly bytes: 1 | 2 | 4; readonly signed?: boolean }
  | { readonly kind: 'literal' | 'entry' | 'jump' };

export type Definition = readonly [name: string, pattern: string, operands: OperandName[], effect: Effect];

const compute = (code: string): Effect => ({ kind: 'compute', code });
/** Goes to the last operand if the condition holds. */
const branch = (code: string): Effect => ({ kind: 'branch', code });
/** Goes to an address that is worked out at run time. */
const leave = (code: string): Effect => ({ kind: 'leave', code });
/** Starts a zero-overhead loop, or skips it if the condition holds. */
const loop = (code: string): Effect => ({ kind: 'loop', code });
const load = (bytes: 1 | 2 | 4, signed = false): Effect => ({ kind: 'load', bytes, signed });
const store = (bytes: 1 | 2 | 4): Effect => ({ kind: 'store', bytes });

const RST: OperandName[] = ['ar', 'as', 'at'];
const ST_LABEL: OperandName[] = ['as', 'at', 'label8'];
const NOTHING = compute('');

/**
 * The high word of a product. A double holds the product to within 2^11, so taking the exact low word away
 * leaves something very near a multiple of 2^32. The bias makes truncation round.
 */
const highWord = (product: string): Effect =>
  compute(`$1=((${product}-(Math.imul($2,$3)>>>0))*${2 ** -32}+1073741824.5|0)-1073741824|0`);
const divide = (code: string): Effect => compute(`if($3===0)c.divideByZero($pc);$1=${code}|0`);

// biome-ignore format: one line an instruction
export const INSTRUCTIONS: readonly Definition[] = [
  ['add', '80...0', RST, compute('$1=$2+$3|0')],
  ['addx2', '90...0', RST, compute('$1=($2<<1)+$3|0')],
  ['addx4', 'a0...0', RST, compute('$1=($2<<2)+$3|0')],
  ['addx8', 'b0...0', RST, compute('$1=($2<<3)+$3|0')],
  ['sub', 'c0...0', RST, compute('$1=$2-$3|0')],
  ['subx2', 'd0...0', RST, compute('$1=($2<<1)-$3|0')],
  ['subx4', 'e0...0', RST, compute('$1=($2<<2)-$3|0')],
  ['subx8', 'f0...0', RST, compute('$1=($2<<3)-$3|0')],
  ['addi', '..c..2', ['at', 'as', 'signed8'], compute('$1=$2+$3|0')],
  ['addmi', '..d..2', ['at', 'as', 'signed8x256'], compute('$1=$2+$3|0')],
  ['add.n', '...a', RST, compute('$1=$2+$3|0')],
  ['addi.n', '...b', ['ar', 'as', 'narrowAddend'], compute('$1=$2+$3|0')],
  ['neg', '60.0.0', ['ar', 'at'], compute('$1=0-$2|0')],
  ['abs', '60.1.0', ['ar', 'at'], compute('x=$2>>31;$1=($2^x)-x|0')],
  ['and', '10...0', RST, compute('$1=$2&$3')],
  ['or', '20...0', RST, compute('$1=$2|$3')],
  ['xor', '30...0', RST, compute('$1=$2^$3')],
  ['min', '43...0', RST, compute('$1=$2<$3?$2:$3')],
  ['max', '53...0', RST, compute('$1=$2>$3?$2:$3')],
  ['minu', '63...0', RST, compute('$1=$2>>>0<$3>>>0?$2:$3')],
  ['maxu', '73...0', RST, compute('$1=$2>>>0>$3>>>0?$2:$3')],
  ['sext', '23...0', ['ar', 'as', 'signBit'], compute('$1=$2<<31-$3>>31-$3')],
  ['clamps', '33...0', ['ar', 'as', 'signBit'], compute('x=1<<$3;$1=$2>=x?x-1:$2<-x?-x:$2')],
  ['nsa', '40e..0', ['at', 'as'], compute('$1=Math.clz32($2^$2>>31)-1')],
  ['nsau', '40f..0', ['at', 'as'], compute('$1=Math.clz32($2)')],

  ['mull', '82...0', RST, compute('$1=Math.imul($2,$3)')],
  ['muluh', 'a2...0', RST, highWord('($2>>>0)*($3>>>0)')],
  ['mulsh', 'b2...0', RST, highWord('$2*$3')],
  ['mul16u', 'c1...0', RST, compute('$1=Math.imul($2&65535,$3&65535)')],
  ['mul16s', 'd1...0', RST, compute('$1=Math.imul($2<<16>>16,$3<<16>>16)')],
  ['quou', 'c2...0', RST, divide('($2>>>0)/($3>>>0)')],
  ['quos', 'd2...0', RST, divide('$2/$3')],
  ['remu', 'e2...0', RST, divide('($2>>>0)%($3>>>0)')],
  ['rems', 'f2...0', RST, divide('$2%$3')],

  ['movi', '..a..2', ['at', 'signed12'], compute('$1=$2')],
  ['movi.n', '..[0...]c', ['as', 'narrowConstant'], compute('$1=$2')],
  ['mov.n', '0..d', ['at', 'as'], compute('$1=$2')],
  ['movsp', '001..0', ['at', 'as'], compute('$1=c.checkStack($2,$pc)')],
  ['moveqz', '83...0', RST, compute('if($3===0)$1=$2')],
  ['movnez', '93...0', RST, compute('if($3!==0)$1=$2')],
  ['movltz', 'a3...0', RST, compute('if($3<0)$1=$2')],
  ['movgez', 'b3...0', RST, compute('if($3>=0)$1=$2')],

  ['slli', '[000.]1...0', ['ar', 'as', 'leftShift'], compute('$1=$3>31?0:$2<<$3')],
  ['srai', '[001.]1...0', ['ar', 'at', 'rightShift'], compute('$1=$2>>$3')],
  ['srli', '41...0', ['ar', 'at', 'shift4'], compute('$1=$2>>>$3|0')],
  ['extui', '.[010.]...0', ['ar', 'at', 'fieldStart', 'fieldWidth'], compute('$1=$2>>>$3&(1<<$4)-1')],
  ['ssr', '400.00', ['as'], compute('sar=$1&31')],
  ['ssl', '401.00', ['as'], compute('sar=32-($1&31)')],
  ['ssa8l', '402.00', ['as'], compute('sar=($1&3)<<3')],
  ['ssa8b', '403.00', ['as'], compute('sar=32-(($1&3)<<3)')],
  ['ssai', '404.[000.]0', ['shift5'], compute('sar=$1')],
  ['src', '81...0', RST, compute('$1=sar===0?$3:sar>31?$2>>>sar|0:$2<<32-sar|$3>>>sar')],
  ['srl', '91.0.0', ['ar', 'at'], compute('$1=sar>31?0:$2>>>sar|0')],
  ['sll', 'a1..00', ['ar', 'as'], compute('$1=sar===0?0:sar>31?$2>>>sar|0:$2<<32-sar')],
  ['sra', 'b1.0.0', ['ar', 'at'], compute('$1=$2>>(sar>31?31:sar)')],

  ['l8ui', '..0..2', ['at', 'as', 'offset8'], load(1)],
  ['l16ui', '..1..2', ['at', 'as', 'offset8x2'], load(2)],
  ['l16si', '..9..2', ['at', 'as', 'offset8x2'], load(2, true)],
  ['l32i', '..2..2', ['at', 'as', 'offset8x4'], load(4)],
  ['l32i.n', '...8', ['at', 'as', 'offset4x4'], load(4)],
  ['l32r', '.....1', ['at', 'literal'], { kind: 'literal' }],
  ['s8i', '..4..2', ['at', 'as', 'offset8'], store(1)],
  ['s16i', '..5..2', ['at', 'as', 'offset8x2'], store(2)],
  ['s32i', '..6..2', ['at', 'as', 'offset8x4'], store(4)],
  ['s32i.n', '...9', ['at', 'as', 'offset4x4'], store(4)],

  ['beq', '..1..7', ST_LABEL, branch('$1===$2')],
  ['bne', '..9..7', ST_LABEL, branch('$1!==$2')],
  ['blt', '..2..7', ST_LABEL, branch('$1<$2')],
  ['bge', '..a..7', ST_LABEL, branch('$1>=$2')],
  ['bltu', '..3..7', ST_LABEL, branch('$1>>>0<$2>>>0')],
  ['bgeu', '..b..7', ST_LABEL, branch('$1>>>0>=$2>>>0')],
  ['bnone', '..0..7', ST_LABEL, branch('($1&$2)===0')],
  ['bany', '..8..7', ST_LABEL, branch('($1&$2)!==0')],
  ['ball', '..4..7', ST_LABEL, branch('(~$1&$2)===0')],
  ['bnall', '..c..7', ST_LABEL, branch('(~$1&$2)!==0')],
  ['bbc', '..5..7', ST_LABEL, branch('($1>>$2&1)===0')],
  ['bbs', '..d..7', ST_LABEL, branch('($1>>$2&1)!==0')],
  ['bbci', '..[011.]..7', ['as', 'bit', 'label8'], branch('($1>>$2&1)===0')],
  ['bbsi', '..[111.]..7', ['as', 'bit', 'label8'], branch('($1>>$2&1)!==0')],
  ['beqi', '....26', ['as', 'b4const', 'label8'], branch('$1===$2')],
  ['bnei', '....66', ['as', 'b4const', 'label8'], branch('$1!==$2')],
  ['blti', '....a6', ['as', 'b4const', 'label8'], branch('$1<$2')],
  ['bgei', '....e6', ['as', 'b4const', 'label8'], branch('$1>=$2')],
  ['bltui', '....b6', ['as', 'b4constu', 'label8'], branch('$1>>>0<$2')],
  ['bgeui', '....f6', ['as', 'b4constu', 'label8'], branch('$1>>>0>=$2')],
  ['beqz', '....16', ['as', 'label12'], branch('$1===0')],
  ['bnez', '....56', ['as', 'label12'], branch('$1!==0')],
  ['bltz', '....96', ['as', 'label12'], branch('$1<0')],
  ['bgez', '....d6', ['as', 'label12'], branch('$1>=0')],
  ['beqz.n', '..[10..]c', ['as', 'label6'], branch('$1===0')],
  ['bnez.n', '..[11..]c', ['as', 'label6'], branch('$1!==0')],
  ['loop', '..8.76', ['as', 'loopEnd'], loop('false')],
  ['loopnez', '..9.76', ['as', 'loopEnd'], loop('$1===0')],
  ['loopgtz', '..a.76', ['as', 'loopEnd'], loop('$1<=0')],

  ['j', '....[..00]6', ['label18'], { kind: 'jump' }],
  ['jx', '000.a0', ['as'], leave('$1')],
  ['call0', '....[..00]5', ['callee'], leave('c.call(0,$1,$next)')],
  ['call4', '....[..01]5', ['callee'], leave('c.call(4,$1,$next)')],
  ['call8', '....[..10]5', ['callee'], leave('c.call(8,$1,$next)')],
  ['call12', '....[..11]5', ['callee'], leave('c.call(12,$1,$next)')],
  ['callx0', '000.c0', ['as'], leave('c.call(0,$1,$next)')],
  ['callx4', '000.d0', ['as'], leave('c.call(4,$1,$next)')],
  ['callx8', '000.e0', ['as'], leave('c.call(8,$1,$next)')],
  ['callx12', '000.f0', ['as'], leave('c.call(12,$1,$next)')],
  ['entry', '....36', ['as', 'frameBytes'], { kind: 'entry' }],
  ['ret', '000080', [], leave('R[c.window]')],
  ['ret.n', 'f00d', [], leave('R[c.window]')],
  ['retw', '000090', [], leave('c.returnWindowed($pc)')],
  ['retw.n', 'f01d', [], leave('c.returnWindowed($pc)')],

  ['rsr', '03ea.0', ['at', 'special'], compute('$1=c.cycleCount($count)')],
  ['rsr', '0303.0', ['at', 'special'], compute('$1=sar')],
  ['wsr', '1303.0', ['at', 'special'], compute('sar=$1&63')],
  ['nop', '0020f0', [], NOTHING],
  ['nop.n', 'f03d', [], NOTHING],
  ['memw', '0020c0', [], NOTHING],
  ['extw', '0020d0', [], NOTHING],
  ['isync', '002000', [], NOTHING],
  ['rsync', '002010', [], NOTHING],
  ['esync', '002020', [], NOTHING],
  ['dsync', '002030', [], NOTHING],
];
