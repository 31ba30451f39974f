export const dbToGain = (db: number): number => 10 ** (db / 20);
export const gainToDb = (gain: number): number => 20 * Math.log10(gain);
export const dbToPower = (db: number): number => 10 ** (db / 10);
export const powerToDb = (power: number): number => 10 * Math.log10(power);
