/**
 * The equal-loudness contours of ISO 226: pure tones, frontal free field, both ears.
 *
 * The standard covers 20 to 90 phon (to 80 phon from 5 kHz) at 29 frequencies. Between those, its three
 * parameters are interpolated linearly in log frequency; below 20 Hz and above 12.5 kHz they are held. Other
 * levels extrapolate the formulas, which give -Infinity where they run out, far below the threshold of hearing.
 */

export const EDITIONS = [2023, 2003] as const;
export type Edition = (typeof EDITIONS)[number];

// biome-ignore format: Table 1 of each edition
const TABLE = [
  //         2023                  2003
  //  Hz     α      L_U    T_f     α      L_U    T_f
  [   20,   0.635, -31.5, 78.1,   0.532, -31.6, 78.5],
  [   25,   0.602, -27.2, 68.7,   0.506, -27.2, 68.7],
  [ 31.5,   0.569, -23.1, 59.5,   0.480, -23.0, 59.5],
  [   40,   0.537, -19.3, 51.1,   0.455, -19.1, 51.1],
  [   50,   0.509, -16.1, 44.0,   0.432, -15.9, 44.0],
  [   63,   0.482, -13.1, 37.5,   0.409, -13.0, 37.5],
  [   80,   0.456, -10.4, 31.5,   0.387, -10.3, 31.5],
  [  100,   0.433,  -8.2, 26.5,   0.367,  -8.1, 26.5],
  [  125,   0.412,  -6.3, 22.1,   0.349,  -6.2, 22.1],
  [  160,   0.391,  -4.6, 17.9,   0.330,  -4.5, 17.9],
  [  200,   0.373,  -3.2, 14.4,   0.315,  -3.1, 14.4],
  [  250,   0.357,  -2.1, 11.4,   0.301,  -2.0, 11.4],
  [  315,   0.343,  -1.2,  8.6,   0.288,  -1.1,  8.6],
  [  400,   0.330,  -0.5,  6.2,   0.276,  -0.4,  6.2],
  [  500,   0.320,   0.0,  4.4,   0.267,   0.0,  4.4],
  [  630,   0.311,   0.4,  3.0,   0.259,   0.3,  3.0],
  [  800,   0.303,   0.5,  2.2,   0.253,   0.5,  2.2],
  [ 1000,   0.300,   0.0,  2.4,   0.250,   0.0,  2.4],
  [ 1250,   0.295,  -2.7,  3.5,   0.246,  -2.7,  3.5],
  [ 1600,   0.292,  -4.2,  1.7,   0.244,  -4.1,  1.7],
  [ 2000,   0.290,  -1.2, -1.3,   0.243,  -1.0, -1.3],
  [ 2500,   0.290,   1.4, -4.2,   0.243,   1.7, -4.2],
  [ 3150,   0.289,   2.3, -6.0,   0.243,   2.5, -6.0],
  [ 4000,   0.289,   1.0, -5.4,   0.242,   1.2, -5.4],
  [ 5000,   0.289,  -2.3, -1.5,   0.242,  -2.1, -1.5],
  [ 6300,   0.293,  -7.2,  6.0,   0.245,  -7.1,  6.0],
  [ 8000,   0.303, -11.2, 12.6,   0.254, -11.2, 12.6],
  [10000,   0.323, -10.9, 13.9,   0.271, -10.7, 13.9],
  [12500,   0.354,  -3.5, 12.3,   0.301,  -3.1, 12.3],
];

export const ISO_FREQUENCIES_HZ: readonly number[] = TABLE.map(([frequencyHz]) => frequencyHz);

/** How level and loudness level go together at one frequency. */
export interface Hearing {
  readonly thresholdDb: number;
  splDb(phon: number): number;
  phon(splDb: number): number;
}

const lg = (x: number): number => Math.log10(Math.max(0, x));

function hearing2023(alpha: number, transferDb: number, thresholdDb: number): Hearing {
  const compress = (splDb: number): number => 10 ** ((alpha * (splDb + transferDb)) / 10);
  const scale = 4e-10 ** (0.3 - alpha);
  const floor = compress(thresholdDb) - scale * 10 ** 0.072;
  return {
    thresholdDb,
    splDb: (phon) => (10 / alpha) * lg(scale * 10 ** (0.03 * phon) + floor) - transferDb,
    phon: (splDb) => (100 / 3) * lg((compress(splDb) - floor) / scale),
  };
}

/** This edition rounds the constants of its two formulas apart, so a round trip is off by up to 0.06 phon. */
function hearing2003(alpha: number, transferDb: number, thresholdDb: number): Hearing {
  const compress = (splDb: number): number => (0.4 * 10 ** ((splDb + transferDb) / 10 - 9)) ** alpha;
  const floor = compress(thresholdDb);
  return {
    thresholdDb,
    splDb: (phon) => (10 / alpha) * lg(4.47e-3 * (10 ** (0.025 * phon) - 1.15) + floor) - transferDb + 94,
    phon: (splDb) => 40 * lg(compress(splDb) - floor + 0.005135) + 94,
  };
}

export function hearingAt(frequencyHz: number, edition: Edition): Hearing {
  const above = Math.max(1, ISO_FREQUENCIES_HZ.findLastIndex((hz) => hz < Math.min(frequencyHz, 12500)) + 1);
  const [low, high] = [TABLE[above - 1], TABLE[above]];
  const share = Math.min(1, Math.max(0, Math.log(frequencyHz / low[0]) / Math.log(high[0] / low[0])));
  const column = (i: number): number => low[i] + share * (high[i] - low[i]);
  return edition === 2023
    ? hearing2023(column(1), column(2), column(3))
    : hearing2003(column(4), column(5), column(6));
}

/** The sound pressure level at which a tone is as loud as `phon`. */
export const phonToSpl = (frequencyHz: number, phon: number, edition: Edition = 2023): number =>
  hearingAt(frequencyHz, edition).splDb(phon);

/** The loudness level of a tone. */
export const splToPhon = (frequencyHz: number, splDb: number, edition: Edition = 2023): number =>
  hearingAt(frequencyHz, edition).phon(splDb);
