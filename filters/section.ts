import { powerToDb } from './decibels.ts';

/** A transfer function in z⁻¹ of order 0, 1 or 2. `a[0]` is 1. */
export interface Section {
  readonly b: readonly number[];
  readonly a: readonly number[];
}

/** |c0 + c1·z⁻¹ + c2·z⁻²|² in terms of φ = sin²(ω/2), which keeps its digits when the roots are near z = 1. */
function squaredMagnitude(c: readonly number[], phi: number): number {
  const c0 = c[0];
  const c1 = c.length > 1 ? c[1] : 0;
  const c2 = c.length > 2 ? c[2] : 0;
  return (c0 + c1 + c2) ** 2 - 4 * phi * (c0 * c1 + 4 * c0 * c2 + c1 * c2) + 16 * c0 * c2 * phi * phi;
}

/** The gain of a cascade of sections at one frequency. */
export function responseDb(sections: readonly Section[], frequencyHz: number, rateHz: number): number {
  const phi = Math.sin((Math.PI * frequencyHz) / rateHz) ** 2;
  let power = 1;
  for (const { b, a } of sections) power *= Math.max(0, squaredMagnitude(b, phi)) / squaredMagnitude(a, phi);
  return powerToDb(power);
}

/** `count` frequencies from `lowHz` to `highHz`, both included, evenly spaced in pitch. */
export function logSpacedHz(lowHz: number, highHz: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => lowHz * (highHz / lowHz) ** (i / (count - 1)));
}

/** The largest gain of a cascade from DC to half the rate, on a grid fine enough for a Q of 50. */
export function peakGainDb(sections: readonly Section[], rateHz: number): number {
  return Math.max(...[0, ...logSpacedHz(1, rateHz / 2, 6000)].map((f) => responseDb(sections, f, rateHz)));
}

/** A cascade of sections in double precision (transposed direct form II), for one channel. */
export class SectionFilter {
  private readonly sections: readonly Section[];
  private readonly state: Float64Array;

  constructor(sections: readonly Section[]) {
    this.sections = sections;
    this.state = new Float64Array(2 * sections.length);
  }

  /** Filters `samples` in place, carrying on from the previous call. */
  process<Samples extends Float32Array | Float64Array>(samples: Samples): Samples {
    for (const [index, { b, a }] of this.sections.entries()) {
      const [b0, b1 = 0, b2 = 0] = b;
      const [, a1 = 0, a2 = 0] = a;
      let s1 = this.state[2 * index];
      let s2 = this.state[2 * index + 1];
      for (let i = 0; i < samples.length; i++) {
        const x = samples[i];
        const y = b0 * x + s1;
        s1 = b1 * x - a1 * y + s2;
        s2 = b2 * x - a2 * y;
        samples[i] = y;
      }
      // A decaying state would otherwise sink into denormal numbers, which are very slow.
      this.state[2 * index] = Math.abs(s1) < 1e-100 ? 0 : s1;
      this.state[2 * index + 1] = Math.abs(s2) < 1e-100 ? 0 : s2;
    }
    return samples;
  }
}
