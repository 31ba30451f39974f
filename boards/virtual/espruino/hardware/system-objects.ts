/** `E`, `process`, `require`, the console's objects, the radios and the clock. */
import { fromBytes } from '../../bytes.ts';
import type { Task } from '../../clock.ts';
import { VARIABLE_BYTES } from '../census.ts';
import { isTruthy, toData, toInteger, toNumber, toText } from '../convert.ts';
import { utilities } from '../library/utilities.ts';
import type { Program } from '../program.ts';
import { STORAGE_START } from '../storage.ts';
import { GuestArray, GuestObject, type Native, option, ScriptError, type Value } from '../values.ts';
import { flashModule, storageModule } from './flash-modules.ts';
import { seconds } from './pins.ts';

function builtInModules(program: Program): Map<string, GuestObject> {
  const { realm, system, timers, features } = program;
  const done = (callback: Value): void => {
    if (callback) timers.after(0, () => realm.call(callback));
  };
  const modules: Record<string, Record<string, Native>> = {
    Flash: flashModule(program),
    Storage: storageModule(program),
    ...(features.hardwareTimer && { timer: program.hardwareTimer.module }),
    Wifi: {
      stopAP: ([callback]) => {
        system.radios.accessPoint = false;
        done(callback);
      },
      disconnect: ([callback]) => done(callback),
    },
    TelnetServer: {
      setOptions: ([options]) => {
        system.radios.telnet = toText(option(options, 'mode')) !== 'off';
      },
    },
  };
  return new Map(Object.entries(modules).map(([name, members]) => [name, realm.define(members)]));
}

function processObject(program: Program, modules: string[]): GuestObject {
  const { realm, system, features } = program;
  const env = new GuestObject({
    VERSION: system.version,
    GIT_COMMIT: 'virtual',
    BOARD: 'ESP32',
    RAM: 524288,
    FLASH: 0,
    STORAGE: features.storageBytes,
    SERIAL: '00000000-0000',
    CONSOLE: 'Serial1',
    MODULES: modules.join(),
  });
  const memory: Native = () => {
    const [total, usage] = [realm.totalVariables, realm.census().variables];
    return new GuestObject({
      free: total - usage,
      usage,
      total,
      blocksize: VARIABLE_BYTES,
      flash_start: STORAGE_START,
    });
  };
  return realm.define({
    env,
    version: system.version,
    memory,
    on: ([event, listener]) => program.on(event, listener),
  });
}

function consoleObjects({ realm, system, console, uart }: Program): Record<string, Native | Value> {
  const print: Native = (values) => console.print(values);
  const setUp: Native = ([baudRate, options]) => {
    system.line.boardBaudRate = Math.max(0, toInteger(baudRate)) || 9600;
    uart.flowControl = toText(option(options, 'flow')) === 'xon';
  };
  return {
    print,
    console: realm.define({ log: print, warn: print, error: print }),
    echo: ([on]) => {
      console.echo = isTruthy(on);
    },
    Serial1: realm.define({
      setup: setUp,
      setConsole: ([force]) => {
        system.radios.consoleLocked = isTruthy(force);
      },
      write: (data) => uart.send(fromBytes(toData(new GuestArray(data)))),
      print: ([text]) => uart.send(toText(text)),
      println: ([text]) => uart.send(`${toText(text)}\r\n`),
    }),
  };
}

export function installSystemObjects(program: Program): void {
  const { realm, system } = program;
  const { chip, clock, radios } = system;
  const modules = builtInModules(program);
  const now = (): number => seconds(system, clock.nowUs);
  const advertise = (on: boolean) => (): void => {
    radios.advertising = on;
  };
  function* reboot(): Task {
    system.reboot();
    for (;;) yield { idleUntilUs: Infinity };
  }
  realm.define(
    {
      ...consoleObjects(program),
      E: realm.define({
        ...utilities(realm),
        ...program.native.members,
        on: ([event, listener]) => program.on(event, listener),
        removeListener: ([event, listener]) => program.off(event, listener),
        removeAllListeners: ([event]) => program.off(event),
        *reboot(): Task {
          yield* program.emit('kill');
          yield* reboot();
        },
        setTimeZone: () => undefined,
        getErrorFlags: () => new GuestArray([]),
        getConsole: () => 'Serial1',
        setBootCode: ([code, always]) =>
          program.storage('E.setBootCode').write(always ? '.bootrst' : '.bootcde', toData(code)),
      }),
      process: processObject(program, [...modules.keys()]),
      require: ([name]) => {
        // Even a built-in module is first looked for in Storage.
        program.storage('require()');
        const module = modules.get(toText(name));
        if (!module) throw new ScriptError(`Module ${toText(name)} not found`);
        return module;
      },
      NRF: realm.define({ sleep: advertise(false), wake: advertise(true), disconnect: () => undefined }),
      ESP32: realm.define({
        reboot,
        getState: () =>
          new GuestObject({
            freeHeap: chip.heaps.reduce((sum, heap) => sum + heap.freeBytes, 0),
            BLE: true,
            Wifi: true,
          }),
      }),
      getTime: now,
      setTime: ([time]) => {
        system.timeOffsetUs += 1e6 * (toNumber(time) - now() || 0);
      },
      Date: realm.define({ now: () => 1000 * now() }),
      reset: ([erase]) => program.end(isTruthy(erase) ? 'erase' : 'reset'),
      load: () => program.end('load'),
    },
    realm.builtIns,
  );
}
