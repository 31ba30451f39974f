import { InputError } from '../../filters/input-error.ts';
import type { BoardSettings } from '../../firmware/console.ts';
import { type Check, demand } from '../check.ts';

/** Each would make the board quieter, if it were taken after all. */
const BAD_CHANGES = [{ level: -5 }, { level: '20' }, { mute: true, ceiling: 0 }, { levle: 20 }];

export const badValues: Check = {
  id: 'console',
  title: 'A bad value changes nothing',
  needs: ['identity'],
  async run({ device }) {
    const settings = async (): Promise<string> => JSON.stringify(await device.read('settings'));
    const before = await settings();
    for (const changes of BAD_CHANGES) {
      const outcome = await device.set(changes as Partial<BoardSettings>).catch((error: unknown) => {
        if (error instanceof InputError) return error;
        throw error;
      });
      demand(outcome instanceof InputError, `It took ${JSON.stringify(changes)}.`);
    }
    demand((await settings()) === before, 'It refused the values, but its settings changed.');
    return `${BAD_CHANGES.length} refused`;
  },
};

export const saving: Check = {
  id: 'saving',
  title: 'Settings can be saved',
  needs: ['identity'],
  async run({ device }) {
    demand(await device.test('save'), 'What was written to the flash did not read back.');
    return 'written to the flash and read back';
  },
};
