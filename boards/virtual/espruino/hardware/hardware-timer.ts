/** `require("timer")` (src/jswrap_timer.c): native functions called from a timer interrupt. */
import type { Task } from '../../clock.ts';
import { toInteger, toNumber, toText } from '../convert.ts';
import { notModelled } from '../syntax.ts';
import type { System } from '../system.ts';
import { type Native, option, ScriptError } from '../values.ts';

const MAX_TASKS = 16;
/** Entering the interrupt and finding the task. An estimate. */
const DISPATCH_US = 5;

interface TimerTask {
  dueUs: number;
  readonly intervalUs: number;
  readonly address: number;
  readonly userdata: number;
}

export class HardwareTimer {
  private readonly system: System;
  private readonly tasks = new Map<number, TimerTask>();

  constructor(system: System) {
    this.system = system;
    system.chip.scheduler.startInterrupt(this.serve());
  }

  get running(): boolean {
    return this.tasks.size > 0;
  }

  get module(): Record<string, Native> {
    const { clock, chip, report } = this.system;
    const add: Native = ([options]) => {
      const address = toInteger(option(options, 'ptr'));
      if (toText(option(options, 'type')).toUpperCase() !== 'EXEC' || !address) {
        const message = notModelled('timers other than EXEC with a `ptr`');
        report(`${message}.`);
        throw new ScriptError(message);
      }
      const id = Array.from({ length: MAX_TASKS }, (_, i) => i).find((i) => !this.tasks.has(i));
      if (id === undefined) return -1;
      const wholeUs = (key: string): number => Math.max(0, toInteger(1000 * toNumber(option(options, key))));
      const userdata = toInteger(option(options, 'userdata'));
      this.tasks.set(id, {
        dueUs: clock.nowUs + wholeUs('time'),
        intervalUs: wholeUs('interval'),
        address,
        userdata,
      });
      chip.scheduler.wakeInterrupt();
      return id;
    };
    return { add, remove: ([id]) => this.tasks.delete(toInteger(id)) };
  }

  private *serve(): Task {
    const { clock, chip } = this.system;
    for (;;) {
      let idleUntilUs = Infinity;
      for (const { dueUs } of this.tasks.values()) idleUntilUs = Math.min(idleUntilUs, dueUs);
      yield { idleUntilUs };
      for (const [id, task] of this.tasks) {
        if (task.dueUs > clock.nowUs) continue;
        if (task.intervalUs) task.dueUs += task.intervalUs;
        else this.tasks.delete(id);
        yield DISPATCH_US;
        const timeUs = clock.nowUs - chip.resetUs;
        yield* chip.callInInterrupt(task.address, [timeUs | 0, (timeUs / 2 ** 32) | 0, task.userdata]);
      }
    }
  }
}
