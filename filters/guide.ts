import { type Edition, ISO_FREQUENCIES_HZ, phonToSpl } from './contours.ts';

/** Gain in dB as a function of frequency. */
export type Curve = (frequencyHz: number) => number;

/** Where the bass ends and where the standard ends: the two bands over which errors are stated. */
export const BASS_TOP_HZ = 1000;
export const WHOLE_BAND_TOP_HZ = 12500;

/**
 * The gain that lets music mastered for `reference` keep its balance at `phon`: the difference of the two
 * contours, less its value at 1 kHz (Fierro, Rämö and Välimäki 2019).
 */
export function traceGuide(
  phon: number,
  { reference, edition }: { reference: number; edition: Edition },
): Curve {
  const differenceDb: Curve = (hz) => phonToSpl(hz, phon, edition) - phonToSpl(hz, reference, edition);
  const at1kHzDb = differenceDb(1000);
  return (frequencyHz) => differenceDb(frequencyHz) - at1kHzDb;
}

export const isoFrequenciesUpTo = (topHz: number): number[] => ISO_FREQUENCIES_HZ.filter((hz) => hz <= topHz);

/** The largest difference at ISO 226's own frequencies up to `topHz`, with no normalising. */
export function maxErrorDb(response: Curve, guide: Curve, topHz: number): number {
  return Math.max(...isoFrequenciesUpTo(topHz).map((hz) => Math.abs(response(hz) - guide(hz))));
}
