import { gainToDb } from './decibels.ts';
import { responseDb, type Section } from './section.ts';
import { matchMagnitude, type Root } from './weighting-fit.ts';

export const WEIGHTINGS = ['lin', 'a', 'b', 'c', 'd', 'm', 'rlb'] as const;
export type Weighting = (typeof WEIGHTINGS)[number];

/** Loudness in LUFS is this plus the K-weighted power in dB. It cancels the filter's gain at 997 Hz. */
export const LUFS_OFFSET_DB = -0.691;

interface Curve {
  readonly zeros: readonly Root[];
  readonly poles: readonly Root[];
  readonly unityHz: number;
}

const DC: Root = [0];
const C_LOW: Root = [-20.59899706];
const C_HIGH: Root = [-12194.21715];

/** A and C are those of IEC 61672-1, B of ANSI S1.4, D of IEC 537; M is ITU-R BS.468 with 0 dB at 2 kHz. */
// biome-ignore format: one line a curve
const CURVES: Record<Exclude<Weighting, 'lin' | 'rlb'>, Curve> = {
  a: { zeros: [DC, DC, DC, DC], poles: [C_LOW, C_LOW, [-107.6526486], [-737.8622307], C_HIGH, C_HIGH], unityHz: 1000 },
  b: { zeros: [DC, DC, DC], poles: [C_LOW, C_LOW, [-158.4893192], C_HIGH, C_HIGH], unityHz: 1000 },
  c: { zeros: [DC, DC], poles: [C_LOW, C_LOW, C_HIGH, C_HIGH], unityHz: 1000 },
  d: { zeros: [DC, [-519.8, 876.2]], poles: [[-282.7], [-1160], [-1712, 2628]], unityHz: 1000 },
  m: { zeros: [DC], poles: [[-4122.702066], [-9975.063124], [-3758.529163, 5790.042337], [-2983.159938, 9940.842646]], unityHz: 2000 },
};

/** (high·s² + band·s/Q + low) / (s² + s/Q + 1), with s = jf / `centreHz`. */
interface Prototype {
  readonly centreHz: number;
  readonly q: number;
  readonly gains: readonly [high: number, band: number, low: number];
}

/** ITU-R BS.1770 gives its two stages at 48 kHz only. These are the analog filters that transform into them. */
const K_SHELF: Prototype = {
  centreHz: 1681.9744509555323,
  q: 0.7071752369554193,
  gains: [1.5848647011308554, 1.2587209302325613, 1],
};
const RLB: Prototype = {
  centreHz: 38.13547087611304,
  q: 0.5003270373250421,
  gains: [1.0049948987146884, 0, 0],
};

function bilinear({ centreHz, q, gains }: Prototype, rateHz: number): Section {
  const t = Math.tan((Math.PI * centreHz) / rateHz);
  const polynomial = (high: number, band: number, low: number): number[] => [
    high + (band * t) / q + low * t * t,
    2 * (low * t * t - high),
    high - (band * t) / q + low * t * t,
  ];
  const a = polynomial(1, 1, 1);
  return { b: polynomial(...gains).map((c) => c / a[0]), a: a.map((c) => c / a[0]) };
}

function kShelf(rateHz: number): Section {
  if (rateHz >= 32_000) return bilinear(K_SHELF, rateHz);
  // At low rates the transform bends the shelf: a 1 kHz tone at 8 kHz would read 0.2 LU low.
  const { centreHz, q } = K_SHELF;
  const pole: Root = [-centreHz / (2 * q), centreHz * Math.sqrt(1 - 1 / (4 * q * q))];
  const standard = [bilinear(K_SHELF, 48_000)];
  return matchMagnitude([], [pole], (hz) => responseDb(standard, hz, 48_000), rateHz)[0];
}

/** The K-weighting of ITU-R BS.1770. At 48 kHz these are the standard's own coefficients. */
export function kWeighting(rateHz: number): [shelf: Section, rlb: Section] {
  return [kShelf(rateHz), bilinear(RLB, rateHz)];
}

function magnitude({ zeros, poles }: Curve, hz: number): number {
  const product = (roots: readonly Root[]): number =>
    roots.reduce(
      (total, [re, im]) =>
        total * (im ? Math.hypot(re, hz - im) * Math.hypot(re, hz + im) : Math.hypot(re, hz)),
      1,
    );
  return product(zeros) / product(poles);
}

/** The gain of the analog curve. */
export function weightingDb(weighting: Weighting, frequencyHz: number): number {
  if (weighting === 'lin') return 0;
  if (weighting === 'rlb') {
    const x = frequencyHz / RLB.centreHz;
    return gainToDb((RLB.gains[0] * x * x) / Math.hypot(1 - x * x, x / RLB.q));
  }
  const curve = CURVES[weighting];
  return gainToDb(magnitude(curve, frequencyHz) / magnitude(curve, curve.unityHz));
}

/** A digital filter that follows the analog curve up to 20 kHz or 0.38 of the rate, whichever is lower. */
export function weightingSections(weighting: Weighting, rateHz: number): Section[] {
  if (weighting === 'lin') return [];
  if (weighting === 'rlb') return [bilinear(RLB, rateHz)];
  const { zeros, poles } = CURVES[weighting];
  return matchMagnitude(zeros, poles, (hz) => weightingDb(weighting, hz), rateHz);
}
