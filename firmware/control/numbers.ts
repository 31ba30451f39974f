// Espruino has no Math.log10, and its Math.pow is inexact.
const DB_PER_NEPER = 4.342944819032518;

/** Of a power. Silence gives -300 dB. */
export const toDb = (power: number): number => DB_PER_NEPER * Math.log(Math.max(power, 1e-30));
export const fromDb = (db: number): number => Math.exp(db / DB_PER_NEPER);

/** To the nearest 1/`parts`, to keep replies short. */
export const round = (value: number, parts: number): number => Math.round(value * parts) / parts;
