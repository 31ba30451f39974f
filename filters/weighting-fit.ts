import { responseDb, type Section } from './section.ts';

/** A root of an analog filter in hertz (s/2π). One with an imaginary part stands for the conjugate pair. */
export type Root = readonly [realHz: number, imaginaryHz?: number];

const GRID_POINTS = 200;
const PASSES = 30;

/** The polynomials in z⁻¹, of order 1 or 2, whose roots are z = e^(sT). */
function matchedPolynomials(roots: readonly Root[], rateHz: number): number[][] {
  const radius = (realHz: number): number => Math.exp((2 * Math.PI * realHz) / rateHz);
  const real = roots.filter(([, imaginaryHz]) => !imaginaryHz).map(([realHz]) => radius(realHz));
  const polynomials: number[][] = [];
  for (let i = 0; i < real.length; i += 2) {
    const [p, q = 0] = real.slice(i, i + 2);
    polynomials.push([1, -(p + q), p * q]);
  }
  for (const [realHz, imaginaryHz] of roots) {
    if (!imaginaryHz) continue;
    // A resonance above half the rate would come back as an alias, so it is left to the fitted zeros.
    const r = imaginaryHz < rateHz / 2 ? radius(realHz) : 0;
    polynomials.push([1, -2 * r * Math.cos((2 * Math.PI * imaginaryHz) / rateHz), r * r]);
  }
  return polynomials;
}

function determinant([[a, b, c], [d, e, f], [g, h, i]]: readonly number[][]): number {
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
}

/**
 * The minimum-phase numerator whose squared magnitude is nearest to `powers`, in relative terms. That
 * magnitude is B0·(1 − φ) + B1·φ + B2·4φ(1 − φ) with φ = sin²(ω/2), which is linear in the three B
 * (Vicanek 2016, "Matched Second Order Digital Filters").
 */
function fitNumerator(
  phis: readonly number[],
  powers: readonly number[],
  weights: readonly number[],
): number[] {
  const rows = phis.map((phi, k) => [1 - phi, phi, 4 * phi * (1 - phi)].map((x) => x / powers[k]));
  const sum = (term: (row: number[]) => number): number =>
    rows.reduce((total, row, k) => total + weights[k] * term(row), 0);
  const normal = [0, 1, 2].map((i) => [0, 1, 2].map((j) => sum((row) => row[i] * row[j])));
  const right = [0, 1, 2].map((i) => sum((row) => row[i]));
  const [B0, B1, B2] = [0, 1, 2].map(
    (j) => determinant(normal.map((row, i) => row.with(j, right[i]))) / determinant(normal),
  );
  const [atDc, atNyquist] = [Math.sqrt(B0), Math.sqrt(B1)];
  const outer = (atDc + atNyquist) / 2;
  const b0 = (outer + Math.sqrt(outer * outer + B2)) / 2;
  return [b0, (atDc - atNyquist) / 2, outer - b0];
}

/**
 * A digital filter with the magnitude `targetDb`. The bilinear transform squeezes the top octave (A-weighting
 * at 48 kHz comes out 6 dB low at 16 kHz). Here the roots keep their frequencies, by the matched z-transform,
 * and further zeros, at least two, are fitted to the smooth error that remains.
 */
export function matchMagnitude(
  zeros: readonly Root[],
  poles: readonly Root[],
  targetDb: (frequencyHz: number) => number,
  rateHz: number,
): Section[] {
  const numerators = matchedPolynomials(zeros, rateHz);
  const denominators = matchedPolynomials(poles, rateHz);
  const count = Math.max(denominators.length, numerators.length + 1);
  const sections = Array.from({ length: count }, (_, i) => ({
    b: numerators[i] ?? [1, 0, 0],
    a: denominators[i] ?? [1, 0, 0],
  }));

  const grid = Array.from({ length: GRID_POINTS }, (_, k) => ((k + 0.5) / GRID_POINTS) * (rateHz / 2));
  const phis = grid.map((hz) => Math.sin((Math.PI * hz) / rateHz) ** 2);
  // A digital response must level off at half the rate, which the curves do not, so the top counts for little.
  const weights = grid.map((hz) => (hz < Math.min(20_000, 0.39 * rateHz) ? 1 : 1e-3));
  for (let pass = 0; pass < PASSES; pass++) {
    for (const section of sections.slice(numerators.length)) {
      section.b = [1, 0, 0];
      const missing = grid.map((hz) => 10 ** ((targetDb(hz) - responseDb(sections, hz, rateHz)) / 10));
      section.b = fitNumerator(phis, missing, weights);
    }
  }
  return sections;
}
