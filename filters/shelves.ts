import type { Compensation, LowShelf } from './compensation.ts';
import { dbToGain } from './decibels.ts';
import { type Band, bandSection } from './eq/band.ts';
import type { Section } from './section.ts';

/** H(s) = (s + √G) / (s + 1/√G), by the bilinear transform with s = j at the crossover. */
function lowShelfSection({ crossoverHz, gainDb }: LowShelf, rateHz: number): Section {
  const t = Math.tan((Math.PI * crossoverHz) / rateHz);
  const root = dbToGain(gainDb / 2);
  const [zero, pole] = [t * root, t / root];
  return { b: [(zero + 1) / (pole + 1), (zero - 1) / (pole + 1)], a: [1, (pole - 1) / (pole + 1)] };
}

/** The unquantised filter: its low shelves, its treble shelf if it has one, then its gain. */
export function compensationSections(
  { lowShelves, treble, gainDb }: Compensation,
  rateHz: number,
): Section[] {
  const sections = lowShelves.map((shelf) => lowShelfSection(shelf, rateHz));
  if (treble) sections.push(bandSection({ type: 'high-shelf', ...treble }, rateHz));
  sections.push({ b: [dbToGain(gainDb)], a: [1] });
  return sections;
}

/**
 * The shelves as EQ bands, without the overall gain. At Q = √A / (A + 1), with A the square root of the gain, a
 * pole and a zero of the second-order shelf cancel, and leave exactly the first-order one.
 */
export function compensationBands({ lowShelves, treble }: Compensation): Band[] {
  const bands = lowShelves.map(({ crossoverHz, gainDb }): Band => {
    const A = dbToGain(gainDb / 2);
    return { type: 'low-shelf', frequencyHz: crossoverHz, gainDb, q: Math.sqrt(A) / (A + 1) };
  });
  return treble ? [...bands, { type: 'high-shelf', ...treble }] : bands;
}
