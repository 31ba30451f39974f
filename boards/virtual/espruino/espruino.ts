import type { Task } from '../clock.ts';
import { Program, type StartCause } from './program.ts';
import type { System } from './system.ts';
import { Uart } from './uart.ts';

/** Rebuilding the variables and resetting the devices. An estimate. */
const RESTART_US = 20_000;

const banner = (version: string): string =>
  `\x1b[?7l\n Espruino ${version} on a virtual ESP32\n espruino.com\n\n`;

/** The Espruino firmware, from the end of the chip's own boot to its next reset. */
export class Espruino {
  program: Program | undefined;
  private readonly system: System;

  constructor(system: System) {
    this.system = system;
  }

  *run(): Task {
    const { system } = this;
    const { line, clock, counters, chip, radios } = system;
    const uart = new Uart(line, clock, counters, () => chip.scheduler.wakeThread());
    Object.assign(radios, { advertising: true, telnet: true });
    for (let cause: StartCause = 'power-on'; ; ) {
      const program: Program = new Program(system, uart);
      this.program = program;
      yield RESTART_US;
      const storage = program.storage('Booting');
      const corrupt = cause === 'power-on' && !storage.isValid();
      if (corrupt) yield* program.console.write('Storage is corrupt.\n');
      if (corrupt) yield* storage.eraseAll();
      if (cause === 'erase') for (const name of ['.bootcde', '.bootrst']) yield* storage.erase(name);
      const hasCode =
        cause !== 'reset' && storage.list().some((name) => name === '.bootcde' || name === '.bootrst');
      yield* program.boot(cause);
      if (program.console.echo) yield* program.console.write(hasCode ? '\n' : banner(system.version));
      // Wi-Fi comes up only after the boot code has run.
      if (cause === 'power-on') radios.accessPoint = true;
      cause = yield* program.run();
    }
  }
}
