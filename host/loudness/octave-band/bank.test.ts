import { describe, expect, it } from 'vitest';
import { FilterBank } from '../filter-bank.ts';
import { largestDifference, tones } from '../testing/hearing.ts';
import { THIRD_OCTAVES } from '../zwicker/tables.ts';
import { butterworthBandPass, OCTAVE_FILTERS } from './bank.ts';

/** The steady gain of each band in dB, measured through the filter bank. */
function gainsDb(frequencyHz) {
  const bank = new FilterBank(OCTAVE_FILTERS, 48000);
  bank.process([tones([frequencyHz], 100, 1, 48000)]);
  return bank.powers.map(
    (power) => 10 * Math.log10((2 * power.subarray(24000).reduce((a, b) => a + b)) / 24000),
  );
}

describe('the octave filters', () => {
  it.each([0, 1, 2, 3, 4, 5, 6, 7, 8])(
    'pass the centre of band %i, and are 3 dB down at its edges',
    (band) => {
      const centreHz = 62.5 * 2 ** band;
      expect(gainsDb(centreHz)[band]).toBeCloseTo(0, 1);
      expect(gainsDb(centreHz * Math.SQRT2)[band]).toBeCloseTo(-3.01, 1);
      expect(gainsDb(centreHz / Math.SQRT2)[band]).toBeCloseTo(-3.01, 1);
    },
  );

  it('come from a design that gives the third-octave filter at 1 kHz of ISO 532-1', () => {
    const [gain, ...denominators] = butterworthBandPass(1000 * 10 ** -0.05, 1000 * 10 ** 0.05);
    const [tabulatedGain, ...tabulated] = THIRD_OCTAVES[16];
    const sorted = (values) => values.toSorted((a, b) => a - b);
    expect(gain / tabulatedGain).toBeCloseTo(1, 1);
    expect(largestDifference(sorted(denominators), sorted(tabulated))).toBeLessThan(1e-3);
  });
});
