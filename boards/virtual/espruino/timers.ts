import type { Clock, Task } from '../clock.ts';
import { toNumber } from './convert.ts';
import type { Realm } from './realm.ts';
import { GuestArray, isFunction, isString, type Native, ScriptError, type Value } from './values.ts';

const SHORTEST_INTERVAL_MS = 0.1;

interface Timer {
  dueUs: number;
  intervalUs: number | undefined;
  readonly run: () => Task<unknown>;
  readonly holds: readonly Value[];
}

/** setTimeout and setInterval. A late interval keeps its schedule, and catches up by one call a pass. */
export class Timers {
  private readonly clock: Clock;
  private readonly timers = new Map<number, Timer>();
  private lastId = 0;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  get nextUs(): number {
    let nextUs = Infinity;
    for (const { dueUs } of this.timers.values()) nextUs = Math.min(nextUs, dueUs);
    return nextUs;
  }

  /** A timeout of the interpreter's own. */
  after(delayMs: number, run: Timer['run']): void {
    this.timers.set(++this.lastId, {
      dueUs: this.clock.nowUs + 1000 * delayMs,
      intervalUs: undefined,
      run,
      holds: [],
    });
  }

  *due(): Generator<Task<unknown>> {
    const { nowUs } = this.clock;
    for (const [id, timer] of [...this.timers]) {
      if (timer.dueUs > nowUs || !this.timers.has(id)) continue;
      if (timer.intervalUs === undefined) this.timers.delete(id);
      else timer.dueUs += timer.intervalUs;
      yield timer.run();
    }
  }

  install(realm: Realm): void {
    const toUs = (ms: Value): number => 1000 * Math.max(SHORTEST_INTERVAL_MS, toNumber(ms) || 0);
    const set =
      (repeats: boolean): Native =>
      ([callback, ms, ...args]) => {
        if (!isFunction(callback) && !isString(callback))
          throw new ScriptError('Function or String not supplied!');
        this.timers.set(++this.lastId, {
          dueUs: this.clock.nowUs + toUs(ms),
          intervalUs: repeats ? toUs(ms) : undefined,
          run: () => (isString(callback) ? realm.run(callback) : realm.call(callback, args)),
          holds: [callback, ...args],
        });
        return this.lastId;
      };
    const clear =
      (name: string): Native =>
      (args) => {
        if (args.length === 0) this.timers.clear();
        else if (args[0] === undefined)
          throw new ScriptError(`${name}(undefined) not allowed. Use ${name}() instead`);
        else this.timers.delete(toNumber(args[0]));
      };
    const changeInterval: Native = ([id, ms]) => {
      const timer = this.timers.get(toNumber(id));
      if (!timer) throw new ScriptError('Unknown Interval');
      timer.intervalUs = toUs(ms);
      timer.dueUs = this.clock.nowUs + timer.intervalUs;
    };
    realm.define(
      {
        setTimeout: set(false),
        setInterval: set(true),
        clearTimeout: clear('clearTimeout'),
        clearInterval: clear('clearInterval'),
        changeInterval,
      },
      realm.builtIns,
    );
    realm.roots.push(() => [...this.timers.values()].flatMap(({ holds }) => [new GuestArray([...holds])]));
  }
}
