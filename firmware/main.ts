// The firmware's entry: defines the global `isophone` and starts the sound.
import { DRIVER } from './audio/driver.ts';
import { unloadKernel } from './audio/kernel.ts';
import type { Console } from './console.ts';
import { changeSettings, playSignal, pressKey } from './control/changes.ts';
import { tellTime } from './control/dose.ts';
import { tick } from './control/housekeeping.ts';
import { enter, guard, saveInGap, startAudio, state, stopAudio } from './control/life-cycle.ts';
import { markChanged, restoreState, saveState } from './control/saved-state.ts';
import { selfTest } from './control/self-test.ts';
import { settings } from './control/settings.ts';
import { gains, replanGains } from './control/sound.ts';
import { meter, status } from './control/status.ts';
import { watchKeys } from './hardware/keys.ts';
import { closeRadios } from './hardware/radios.ts';
import { config, image } from './image.ts';

/** 2020 and 2100. Anything else is a clock that was never set, or milliseconds. */
const EARLIEST_TIME = 1577836800;
const LATEST_TIME = 4102444800;

let stopWatching: (() => void) | undefined;

function start(): void {
  if (state !== 'stopped' && state !== 'fault') return;
  if (!stopWatching) {
    const ticker = setInterval(() => guard(tick), 1000);
    const unwatchKeys = watchKeys((key, long) => guard(() => pressKey(key, long)));
    stopWatching = () => {
      clearInterval(ticker);
      unwatchKeys();
    };
  }
  startAudio();
}

function stop(): void {
  stopAudio();
  enter('stopped');
  unloadKernel();
  const unwatch = stopWatching;
  stopWatching = undefined;
  saveState();
  unwatch?.();
}

const api: Console = {
  help: () =>
    console.log(
      'isophone.level(55)  .set({mute: true})  .settings()  .gains()\n' +
        '  .status()  .meter()  .info()  .play("left")  .play()  .save()  .stop()  .start()',
    ),
  info: () => ({
    version: config.version,
    checksum: image.checksum,
    board: config.board.id,
    rate: config.rate,
    reference: config.reference,
    filter: config.filter,
    edition: config.edition,
    eqBands: config.eqBands,
    driver: DRIVER,
    espruino: String(process.env.VERSION),
  }),
  status: status,
  meter: meter,
  settings: () => Object.assign({}, settings),
  gains: () => Object.assign({}, gains),
  set: changeSettings,
  level: (phon) => (phon === undefined ? settings : changeSettings({ level: phon })).level,
  play: playSignal,
  setTime: (seconds) => {
    if (!(typeof seconds === 'number' && seconds > EARLIEST_TIME && seconds < LATEST_TIME)) {
      throw new Error('Give the time in seconds since 1970.');
    }
    if (tellTime(seconds)) markChanged();
  },
  save: saveInGap,
  start: start,
  stop: stop,
  test: selfTest,
};

const scope = global as { isophone?: Console };
// An image that is sent again, without a reset, must not find the old one still running.
scope.isophone?.stop();
scope.isophone = api;
// reset(), load() and save() leave the DMA running, over memory that is about to be used again.
E.on('kill', stop);
restoreState();
replanGains();
// At power-on Espruino brings Wi-Fi up only after the boot code has run.
if (!config.radios) setTimeout(closeRadios, 0);
start();
