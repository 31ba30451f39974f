import { responseDb } from '../../filters/section.ts';
import { kWeighting, LUFS_OFFSET_DB, weightingDb } from '../../filters/weighting.ts';
import { BLOCK_FRAMES } from '../../firmware/kernel/layout.generated.ts';
import { type Check, demand } from '../check.ts';
import { largest, toneControls } from '../signals.ts';

const METER_TOLERANCE_LU = 0.1;
const DOSE_TOLERANCE_DB = 0.5;

export const meter: Check = {
  id: 'meter',
  title: 'The meter agrees with BS.1770',
  needs: ['kernel'],
  async run({ device, image }) {
    const { rate } = image.settings;
    const errors: number[] = [];
    for (const [hz, dbfs] of [
      [1000, -0.01],
      [1000, -60],
      [40, -20],
      [3000, -40],
    ]) {
      await device.test('reset', toneControls(image, hz, dbfs));
      const { meter: read } = await device.test('measure', Math.ceil((3.1 * rate) / BLOCK_FRAMES));
      // Two channels of a sine have together the power of its peak.
      const lufs = dbfs + responseDb(kWeighting(rate), hz, rate) + LUFS_OFFSET_DB;
      for (const reading of [read.momentary, read.shortTerm]) {
        const error = (reading ?? Number.NEGATIVE_INFINITY) - lufs;
        demand(
          Math.abs(error) <= METER_TOLERANCE_LU,
          `A ${hz} Hz tone of ${lufs.toFixed(2)} LUFS reads ${reading}.`,
        );
        errors.push(error);
      }
    }
    return `within ${largest(errors).toFixed(2)} LU from -60 to 0 LUFS`;
  },
};

export const dose: Check = {
  id: 'dose',
  title: 'The dose is A-weighted',
  needs: ['kernel'],
  async run({ device, image }) {
    const errors: number[] = [];
    for (const hz of [31.5, 250, 1000, 3500]) {
      await device.test('reset', toneControls(image, hz, -20));
      await device.test('run', 200);
      const { outputDb } = await device.test('measure', 400);
      const error = outputDb - (weightingDb('a', hz) - 20);
      demand(Math.abs(error) <= DOSE_TOLERANCE_DB, `At ${hz} Hz it is ${error.toFixed(2)} dB off.`);
      errors.push(error);
    }
    return `within ${largest(errors).toFixed(2)} dB from 31.5 Hz to 3.5 kHz`;
  },
};
