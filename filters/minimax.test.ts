import { expect, it } from 'vitest';
import { minimax } from './minimax.ts';

it("finds Chebyshev's line through a parabola, and not that of least squares", () => {
  const xs = Array.from({ length: 21 }, (_, i) => i / 20);
  const [slope, offset] = minimax(([a, b]) => xs.map((x) => a * x + b - x * x), [0, 0], 1e-6);
  expect(slope).toBeCloseTo(1, 3);
  expect(offset).toBeCloseTo(-1 / 8, 2);
});

it('leaves a parameter that has no effect where it started', () => {
  const [centre, idle] = minimax(([x]) => [x - 1, x - 3], [0, 7], 1e-6);
  expect(centre).toBeCloseTo(2, 3);
  expect(idle).toBe(7);
});
