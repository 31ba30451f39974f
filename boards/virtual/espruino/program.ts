import type { Task } from '../clock.ts';
import type { Flash } from '../esp32/flash.ts';
import { BoardFault } from '../fault.ts';
import { Console } from './console.ts';
import { toText } from './convert.ts';
import { flashString } from './hardware/flash-modules.ts';
import { HardwareTimer } from './hardware/hardware-timer.ts';
import { installI2c } from './hardware/i2c.ts';
import { NativeAccess } from './hardware/native.ts';
import { Pins } from './hardware/pins.ts';
import { installSystemObjects } from './hardware/system-objects.ts';
import { installArray } from './library/array.ts';
import { installCore } from './library/core.ts';
import { installMath } from './library/math.ts';
import { installString } from './library/string.ts';
import { installTypedArrays } from './library/typed-array.ts';
import { Realm } from './realm.ts';
import { Storage } from './storage.ts';
import type { System } from './system.ts';
import { Timers } from './timers.ts';
import type { Uart } from './uart.ts';
import { isFunction, OutOfMemory, type Value } from './values.ts';
import { type Features, VERSIONS } from './versions.ts';

/** Without PSRAM the number depends on the free heap. This is a cautious guess at it. */
const TOTAL_VARIABLES = { withPsram: 16383, without: 2300 };
/** Estimates, like the interpreter's other costs. */
const INPUT_CHARACTER_US = 10;
const CALLBACK_US = 50;

export type StartCause = 'power-on' | 'load' | 'reset' | 'erase';

/** Espruino from one start, `load()` or `reset()` to the next: its variables, timers, console and event loop. */
export class Program {
  readonly system: System;
  readonly features: Features;
  readonly uart: Uart;
  readonly realm: Realm;
  readonly console: Console;
  readonly timers: Timers;
  readonly pins: Pins;
  readonly hardwareTimer: HardwareTimer;
  readonly native: NativeAccess;
  private listeners: { event: string; listener: Value }[] = [];
  private ending: StartCause | undefined;

  constructor(system: System, uart: Uart) {
    const totalVariables = TOTAL_VARIABLES[system.chip.psram ? 'withPsram' : 'without'];
    const realm = new Realm({ totalVariables, report: system.report });
    this.system = system;
    this.features = VERSIONS[system.version];
    this.uart = uart;
    this.realm = realm;
    this.console = new Console(this, uart);
    this.timers = new Timers(system.clock);
    this.pins = new Pins(system, realm);
    this.hardwareTimer = new HardwareTimer(system);
    this.native = new NativeAccess(this);
    for (const install of [installCore, installArray, installString, installMath, installTypedArrays])
      install(realm);
    this.timers.install(realm);
    installI2c(this);
    installSystemObjects(this);
    realm.roots.push(() => this.listeners.map(({ listener }) => listener));
  }

  /** Runs the boot files in their order (src/jsflash.c), and then the handlers of `init`. */
  *boot(cause: StartCause): Task {
    const storage = this.storage('Booting');
    const main = storage.read('.bootrst') || cause === 'reset' ? '.bootrst' : '.bootcde';
    for (const name of [
      cause === 'power-on' ? '.bootPowerOn' : '',
      '.boot0',
      '.boot1',
      '.boot2',
      '.boot3',
      main,
    ]) {
      const code = storage.read(name);
      if (code) yield* this.guard(this.realm.run(flashString(code)));
    }
    yield* this.emit('init');
    const onInit = this.realm.global.get('onInit');
    if (isFunction(onInit)) yield* this.guard(this.realm.call(onInit));
  }

  /** The event loop. It returns the reason to start again. */
  *run(): Task<StartCause> {
    const { uart, timers, pins, console } = this;
    while (!this.ending) {
      if (uart.available > 0) yield* this.readInput();
      for (const source of [pins, timers]) {
        for (const callback of source.due()) {
          yield CALLBACK_US;
          yield* this.guard(callback);
        }
      }
      if (this.ending) break;
      yield* console.showPrompt();
      if (uart.available === 0) yield { idleUntilUs: Math.min(timers.nextUs, pins.nextUs) };
    }
    yield* this.emit('kill');
    this.native.collect(true);
    return this.ending;
  }

  end(cause: StartCause): void {
    this.ending = cause;
  }

  /** Runs guest code to its end. If it throws, that is printed and the result is undefined. */
  *guard<T>(task: Task<T>): Task<T | undefined> {
    try {
      const result = yield* task;
      yield* this.realm.settle();
      return result;
    } catch (error) {
      let message = 'Execution Interrupted\nNew interpreter error: LOW_MEMORY,MEMORY';
      if (error instanceof OutOfMemory) {
        this.system.report(`Out of memory: the interpreter has ${this.realm.totalVariables} variables.`);
      } else message = `Uncaught ${this.describe(this.realm.catchable(error).value)}`;
      this.system.uncaught(message);
      yield* this.console.print([message]);
      return undefined;
    }
  }

  on(event: Value, listener: Value): void {
    this.listeners.push({ event: toText(event), listener });
  }

  off(event: Value, listener?: Value): void {
    this.listeners = this.listeners.filter(
      (entry) => (event && entry.event !== toText(event)) || (listener && entry.listener !== listener),
    );
  }

  /** Says whether anyone was listening. */
  *emit(event: string, args: Value[] = []): Task<boolean> {
    const entries = this.listeners.filter((entry) => entry.event === event);
    for (const { listener } of entries) yield* this.guard(this.realm.call(listener, args));
    return entries.length > 0;
  }

  /** The timer's dispatcher is in flash, yet its interrupt stays enabled while the flash cache is off. */
  flash(user: string): Flash {
    if (!this.hardwareTimer.running) return this.system.flash;
    throw new BoardFault(
      'flash',
      `${user} touched flash while the hardware timer ran. Stop the timer first.`,
    );
  }

  storage(user: string): Storage {
    return new Storage(this.flash(user), this.features.storageBytes);
  }

  private describe(exception: Value): string {
    try {
      return toText(exception);
    } catch {
      return '...';
    }
  }

  private *readInput(): Task {
    const count = this.uart.available;
    for (let i = 0; i < count; i++) {
      yield INPUT_CHARACTER_US;
      yield* this.console.receive(String.fromCharCode(this.uart.take() ?? 0));
    }
    this.native.collect();
  }
}
