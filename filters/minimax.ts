/**
 * Minimises the largest of a set of residuals by the least p-th method (Deczky 1972): damped Gauss-Newton
 * steps on their p-norm, with p raised in stages. At the last p the largest residual is within about half a
 * percent of the true minimax, and the optimum, unlike the true one, moves smoothly when the problem does.
 */

export type Residuals = (parameters: readonly number[]) => number[];

const EXPONENTS = [8, 40, 256];
const MAX_STEPS_PER_STAGE = 300;
/** A single step that gains little may only have been damped too hard, so a stage ends after a run of them. */
const IDLE_STEPS = 3;
const DIFFERENCE_STEP = 1e-6;

function norm(residuals: readonly number[], p: number): number {
  const largest = residuals.reduce((max, r) => Math.max(max, Math.abs(r)), 0);
  return largest * residuals.reduce((sum, r) => sum + Math.abs(r / largest) ** p, 0) ** (1 / p);
}

/** Solves (matrix + ridge·I)·x = vector. The sum is positive definite, so elimination needs no pivoting. */
function solve(matrix: readonly number[][], ridge: number, vector: readonly number[]): number[] {
  const n = vector.length;
  const rows = matrix.map((row, i) => [...row.with(i, row[i] + ridge), vector[i]]);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const factor = j === i ? 0 : rows[j][i] / rows[i][i];
      for (let k = i; k <= n; k++) rows[j][k] -= factor * rows[i][k];
    }
  }
  return rows.map((row, i) => row[n] / row[i]);
}

/** The gradient of the p-norm at `x`, and its curvature if the residuals were linear. */
function derivatives(
  residuals: Residuals,
  x: readonly number[],
  p: number,
): { gradient: number[]; curvature: number[][] } {
  const r = residuals(x);
  const columns = x.map((value, j) =>
    residuals(x.with(j, value + DIFFERENCE_STEP)).map((moved, i) => (moved - r[i]) / DIFFERENCE_STEP),
  );
  const size = norm(r, p);
  const weights = r.map((value) => Math.abs(value / size) ** (p - 2) / size);
  const product = (u: readonly number[], v: readonly number[]): number => {
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * u[i] * v[i];
    return sum;
  };
  const gradient = columns.map((column) => product(column, r));
  const curvature = columns.map((u, j) =>
    columns.map((v, k) => (p - 1) * (product(u, v) - (gradient[j] * gradient[k]) / size)),
  );
  return { gradient, curvature };
}

/** The parameters that minimise max|residuals| + ½ · stiffness · |parameters − start|². */
export function minimax(residuals: Residuals, start: readonly number[], stiffness: number): number[] {
  let best = [...start];
  for (const p of EXPONENTS) {
    const costOf = (x: readonly number[]): number =>
      x.reduce((cost, value, j) => cost + 0.5 * stiffness * (value - start[j]) ** 2, norm(residuals(x), p));
    let cost = costOf(best);
    let damping = 0.1;
    for (let step = 0, idle = 0; step < MAX_STEPS_PER_STAGE && idle < IDLE_STEPS; step++) {
      const { gradient, curvature } = derivatives(residuals, best, p);
      const slope = gradient.map((value, j) => value + stiffness * (best[j] - start[j]));
      const before = cost;
      for (; cost === before && damping < 1e7; damping *= 4) {
        const tried = solve(curvature, stiffness + damping * cost, slope).map((move, j) => best[j] - move);
        const triedCost = costOf(tried);
        if (triedCost < cost) [best, cost] = [tried, triedCost];
      }
      damping /= 16;
      idle = before - cost < 3e-4 * stiffness ? idle + 1 : 0;
    }
  }
  return best;
}
