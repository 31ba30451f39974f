import type { Command } from 'commander';

/** A command's file adds its arguments, options and action to the command that it is given. */
export interface CommandModule {
  define(command: Command): void;
}

/** Each command is loaded only when it is run, so that none pays for another's imports. */
// biome-ignore format: one line a command
export const COMMANDS: Record<string, [summary: string, load: () => Promise<CommandModule>]> = {
  start: ['design, build, flash and verify in one go', () => import('./commands/start.ts')],
  design: ['fit the table of filters and print it', () => import('./commands/design.ts')],
  build: ['write a firmware image', () => import('./commands/build.ts')],
  flash: ['store an image on a board and start it', () => import('./commands/flash.ts')],
  hil: ['run the hardware-in-the-loop checks', () => import('./commands/hil.ts')],
  simulate: ['play a file through an image on a virtual board', () => import('./commands/simulate.ts')],
  board: ['serve a blank virtual board over TCP', () => import('./commands/board.ts')],
  ports: ['list serial ports', () => import('./commands/ports.ts')],
  doctor: ['find out why a board does not work', () => import('./commands/doctor.ts')],
  status: ["show a board's state", () => import('./commands/status.ts')],
  set: ["change a board's level or settings", () => import('./commands/set.ts')],
  monitor: ["watch a board's meter, level, dose and load", () => import('./commands/monitor.ts')],
  calibrate: ['tell a board how loud its headphones are', () => import('./commands/calibrate.ts')],
  eq: ['read or fit a headphone EQ and show its bands', () => import('./commands/eq.ts')],
  meter: ['measure the loudness of files', () => import('./commands/meter.ts')],
  stems: ['predict the change in loudness of a remix', () => import('./commands/stems.ts')],
  render: ['compensate a file for a listening level', () => import('./commands/render.ts')],
  compare: ['set the compensation methods side by side', () => import('./commands/compare.ts')],
  export: ['write filters for other players', () => import('./commands/export.ts')],
  listen: ['plan, run, analyse and score a listening test', () => import('./commands/listen.ts')],
  studio: ['serve the web page', () => import('./commands/studio.ts')],
};
