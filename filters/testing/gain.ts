/** Evaluates transfer functions of any order on the unit circle, as anyone checking our numbers would. */
export function gainDb(sections, hz, rate) {
  const omega = (2 * Math.PI * hz) / rate;
  const sum = (c, wave) => c.reduce((total, value, n) => total + value * wave(n * omega), 0);
  const magnitude = (c) => Math.hypot(sum(c, Math.cos), sum(c, Math.sin));
  return sections.reduce((db, { b, a }) => db + 20 * Math.log10(magnitude(b) / magnitude(a)), 0);
}
