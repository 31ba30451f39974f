/** The line editor (src/jsinteractive.c), without cursor movement, history or completion. */
import type { Task } from '../clock.ts';
import { toText } from './convert.ts';
import { inspect } from './json.ts';
import { Packets } from './packets.ts';
import type { Program } from './program.ts';
import { isUnfinished } from './syntax.ts';
import type { Uart } from './uart.ts';
import { isString, type Value } from './values.ts';

const SOH = '\x01';
const ENQ = '\x05';
const DLE = '\x10';
const ESC = '\x1b';
const ERASE_LINE = '\r\x1b[J';
/** What may follow ESC without ending the sequence. */
const OPEN_ESCAPE = /^(O|\[\d{0,9})$/;
const MAX_LINE_BYTES = 65536;

export class Console {
  echo = true;
  private readonly program: Program;
  private readonly uart: Uart;
  private readonly packets: Packets;
  private line = '';
  private quietLine = false;
  private promptShown = false;
  private afterDle = false;
  private escape: string | undefined;

  constructor(program: Program, uart: Uart) {
    this.program = program;
    this.uart = uart;
    this.packets = new Packets(program, (text) => this.write(text));
  }

  get echoing(): boolean {
    return this.echo && !this.quietLine;
  }

  /** What `print` does. */
  *print(values: Value[]): Task {
    const parts = values.map((value) =>
      isString(value) ? toText(value) : inspect(value, { quoteKeys: true }),
    );
    yield* this.hidePrompt();
    yield* this.write(`${parts.join(' ')}\n`);
  }

  *showPrompt(): Task {
    if (this.promptShown) return;
    this.promptShown = true;
    if (this.echoing) yield* this.write(`>${this.line.replaceAll('\n', '\n:')}`);
  }

  *write(text: string): Task {
    yield* this.uart.send(text.replaceAll('\n', '\r\n'));
  }

  *receive(character: string): Task {
    if (this.packets.receiving) return yield* this.packets.receive(character);
    const { afterDle } = this;
    this.afterDle = character === DLE;
    if (character === SOH && afterDle && this.program.features.packets) {
      this.quietLine = false;
      this.packets.begin();
    } else if (character === DLE) {
      this.quietLine ||= this.line === '';
      this.escape = undefined;
    } else if (character === ENQ) {
      if (this.line === '') yield* this.write(`Espruino ${this.program.system.version} ESP32\n`);
    } else if (character === ESC) this.escape = '';
    else if (this.escape !== undefined) yield* this.continueEscape(this.escape + character);
    else if (character === '\r' || character === '\n') yield* this.endLine();
    else if (character === '\b' || character === '\x7f') {
      if (this.line && this.echoing) yield* this.write('\b \b');
      this.line = this.line.slice(0, -1);
    } else if (character >= ' ') yield* this.append(character);
    else if (character === '\t' && !this.echoing) yield* this.append('    ');
  }

  private *continueEscape(sequence: string): Task {
    this.escape = OPEN_ESCAPE.test(sequence) ? sequence : undefined;
    if (sequence === '\n') yield* this.append('\n');
    if (sequence !== '[2H') return;
    yield* this.hidePrompt();
    this.line = '';
  }

  private *append(text: string): Task {
    if (this.line.length < MAX_LINE_BYTES) this.line += text;
    if (this.echoing && this.promptShown) yield* this.write(text === '\n' ? '\n:' : text);
  }

  private *endLine(): Task {
    if (isUnfinished(this.line)) return yield* this.append('\n');
    if (this.echoing && this.promptShown) yield* this.write('\n');
    if (!this.quietLine) this.promptShown = false;
    const source = this.line.replace(/ +$/, '');
    this.line = '';
    yield* this.program.guard(this.execute(source));
    this.quietLine = false;
  }

  private *execute(source: string): Task {
    const value = yield* this.program.realm.run(source);
    if (this.echoing && source) yield* this.write(`=${inspect(value)}\n`);
  }

  private *hidePrompt(): Task {
    if (!this.promptShown) return;
    this.promptShown = false;
    if (this.echoing) yield* this.write(ERASE_LINE);
  }
}
