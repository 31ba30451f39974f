/**
 * Fits peaks and shelves to a curve by least squares in dB over log frequency. Bands are added one at a
 * time, each where it helps most, and after each all of them are refined together (Levenberg-Marquardt).
 */
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Curve } from '../guide.ts';
import { logSpacedHz, responseDb } from '../section.ts';
import { type Band, bandSection } from './band.ts';

export interface BandFit {
  readonly bands: Band[];
  /** From the curve, 20 Hz to 20 kHz or as far as the rate allows. */
  readonly rmsErrorDb: number;
  readonly maxErrorDb: number;
}

type Range = readonly [min: number, max: number];

interface Problem {
  readonly rateHz: number;
  readonly frequencies: readonly number[];
  readonly wantedDb: readonly number[];
  /** Of log frequency, gain and log Q. */
  limits(band: Band): readonly Range[];
}

/** Mean square error that a band is charged per dB² of gain. It keeps large bands from cancelling each other. */
const GAIN_COST = 3e-5;
const GOOD_ENOUGH_DB = 0.03;
const DIFFERENCE_STEP = 1e-5;

const topHz = (rateHz: number): number => Math.min(20_000, 0.47 * rateHz);
const parametersOf = ({ frequencyHz, gainDb, q }: Band): number[] => [
  Math.log(frequencyHz),
  gainDb,
  Math.log(q),
];
const withParameters = ({ type }: Band, [logHz, gainDb, logQ]: readonly number[]): Band => ({
  type,
  frequencyHz: Math.exp(logHz),
  gainDb,
  q: Math.exp(logQ),
});

function dot(u: readonly number[], v: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < u.length; i++) sum += u[i] * v[i];
  return sum / u.length;
}

function response(bands: readonly Band[], { frequencies, rateHz }: Problem): number[] {
  const sections = bands.map((band) => bandSection(band, rateHz));
  return frequencies.map((hz) => responseDb(sections, hz, rateHz));
}

const shortfall = (bands: readonly Band[], problem: Problem): number[] =>
  response(bands, problem).map((db, i) => problem.wantedDb[i] - db);

function cost(bands: readonly Band[], problem: Problem): number {
  const left = shortfall(bands, problem);
  return bands.reduce((sum, { gainDb }) => sum + GAIN_COST * gainDb ** 2, dot(left, left));
}

/** Linearises the problem at `bands`, and returns the step as a function of the damping. */
function stepper(bands: readonly Band[], problem: Problem): (damping: number) => Band[] {
  const left = shortfall(bands, problem);
  const unknowns = bands.flatMap((band) => {
    const [x, base, limits] = [parametersOf(band), response([band], problem), problem.limits(band)];
    return x.map((value, j) => {
      const moved = response([withParameters(band, x.with(j, value + DIFFERENCE_STEP))], problem);
      const column = moved.map((db, i) => (db - base[i]) / DIFFERENCE_STEP);
      const ridge = j === 1 ? GAIN_COST : 0;
      const pull = dot(column, left) - ridge * value;
      const [min, max] = limits[j];
      // A parameter that presses against its limit sits this step out.
      const held = pull > 0 ? value > max - 1e-9 : value < min + 1e-9;
      return { value, min, max, ridge, pull: held ? 0 : pull, column: held ? column.fill(0) : column };
    });
  });
  const curvature = Matrix.zeros(unknowns.length, unknowns.length);
  for (const [i, u] of unknowns.entries()) {
    for (let j = 0; j <= i; j++) {
      const value = dot(u.column, unknowns[j].column) + (i === j ? u.ridge : 0);
      curvature.set(i, j, value).set(j, i, value);
    }
  }
  const pulls = Matrix.columnVector(unknowns.map(({ pull }) => pull));
  return (damping) => {
    const damped = Matrix.diag(curvature.diag().map((value) => damping * (value + 1e-3))).add(curvature);
    const moves = new CholeskyDecomposition(damped).solve(pulls);
    const x = unknowns.map(({ value, min, max }, i) => Math.min(max, Math.max(min, value + moves.get(i, 0))));
    return bands.map((band, i) => withParameters(band, x.slice(3 * i)));
  };
}

function refine(start: readonly Band[], problem: Problem, maxSteps: number): Band[] {
  let bands = [...start];
  let best = cost(bands, problem);
  let damping = 0.1;
  for (let i = 0; i < maxSteps && bands.length > 0; i++) {
    const [before, step] = [best, stepper(bands, problem)];
    for (; best === before && damping < 1e6; damping *= 4) {
      const tried = step(damping);
      const triedCost = cost(tried, problem);
      if (triedCost < best) [bands, best] = [tried, triedCost];
    }
    damping = Math.max(1e-6, damping / 16);
    if (before - best <= 2e-4 * before) break;
  }
  return bands;
}

function cheapest(choices: readonly Band[][], problem: Problem): Band[] {
  const costs = choices.map((bands) => cost(bands, problem));
  return choices[costs.indexOf(Math.min(...costs))];
}

/** Rounds to what a file shows, so that the bands that are printed are the bands that run. */
function finish(fitted: readonly Band[], problem: Problem): BandFit {
  const bands = refine(fitted, problem, 100)
    .map(({ type, frequencyHz, gainDb, q }) => ({
      type,
      frequencyHz: Number(frequencyHz.toFixed(1)),
      gainDb: Number(gainDb.toFixed(2)),
      q: Number(q.toFixed(3)),
    }))
    .sort((a, b) => a.frequencyHz - b.frequencyHz);
  const left = shortfall(bands, problem);
  return { bands, rmsErrorDb: Math.sqrt(dot(left, left)), maxErrorDb: Math.max(...left.map(Math.abs)) };
}

const logRange = (min: number, max: number): Range => [Math.log(min), Math.log(max)];

/** At most `count` bands. Peaks have a Q of 6 or less, and shelves do not overshoot. */
export function fitBands(curve: Curve, count: number, rateHz: number): BandFit {
  const frequencies = logSpacedHz(20, topHz(rateHz), 240);
  const highestHz = 0.8 * topHz(rateHz);
  const problem: Problem = {
    rateHz,
    frequencies,
    wantedDb: frequencies.map(curve),
    // A shelf near the edge would have half of its gain where the curve has no say.
    limits: ({ type }) =>
      type === 'peak'
        ? [logRange(20, highestHz), [-20, 20], logRange(0.2, 6)]
        : [logRange(40, highestHz), [-20, 20], logRange(0.4, Math.SQRT1_2)],
  };
  // In dB, a band's shape hardly depends on its gain, so each seed's best gain is a projection.
  const families = (['peak', 'low-shelf', 'high-shelf'] as const).map((type) =>
    logSpacedHz(type === 'peak' ? 20 : 40, highestHz, type === 'peak' ? 60 : 20)
      .flatMap((frequencyHz) =>
        (type === 'peak' ? [0.5, 1.5, 4] : [0.7]).map((q) => ({ type, frequencyHz, gainDb: 1, q })),
      )
      .map((band) => ({ band, shape: response([band], problem) })),
  );

  let bands: Band[] = [];
  while (bands.length < count) {
    const left = shortfall(bands, problem);
    if (dot(left, left) < GOOD_ENOUGH_DB ** 2) break;
    const grown = families.map((seeds) => {
      const [{ band, gainDb }] = seeds
        .map(({ band, shape }) => ({
          band,
          gainDb: dot(shape, left) / dot(shape, shape),
          match: dot(shape, left),
        }))
        .sort((a, b) => b.gainDb * b.match - a.gainDb * a.match);
      return refine([...bands, { ...band, gainDb: Math.min(20, Math.max(-20, gainDb)) }], problem, 12);
    });
    bands = cheapest(grown, problem);
  }
  return finish(bands, problem);
}

/** Takes away peaks and shelves until `count` are left, and lets those make up for the others. */
export function reduceBands(original: readonly Band[], count: number, rateHz: number): BandFit {
  const frequencies = logSpacedHz(20, topHz(rateHz), 2000);
  const sections = original.map((band) => bandSection(band, rateHz));
  const problem: Problem = {
    rateHz,
    frequencies,
    wantedDb: frequencies.map((hz) => responseDb(sections, hz, rateHz)),
    limits: () => [logRange(10, topHz(rateHz)), [-24, 24], logRange(0.1, 50)],
  };
  let bands = [...original];
  while (bands.length > count) {
    const fewer = bands.map((_, i) => bands.toSpliced(i, 1));
    bands = refine(cheapest(fewer, problem), problem, 4);
  }
  return finish(bands, problem);
}
