// From phon to volts. Music at its usual loudness is taken to be as many dB SPL as the level has phon, so a
// full-scale sine at the input comes out at (level − programme loudness) dB SPL.
import type { BoardSettings, Gains } from '../console.ts';
import { codec } from '../hardware/codecs/fitted.ts';
import { config } from '../image.ts';
import { round, toDb } from './numbers.ts';

/** dB SPL per volt: between studio headphones, which are quieter, and earphones, which are louder. */
const ASSUMED_SENSITIVITY = 109;
/** A ceiling above this has to be asked for. */
const HIGHEST_AUTOMATIC_CEILING = 105;

export function planGains(settings: BoardSettings): Gains {
  const volts = config.board.outputFullScaleVrms;
  const sensitivity = settings.sensitivity ?? ASSUMED_SENSITIVITY;
  const loudestSpl = sensitivity + toDb(volts * volts);
  const neededSpl = config.reference - settings.programmeLoudness + config.eqPeakDb;
  const ceilingSpl = Math.min(loudestSpl, settings.ceiling ?? Math.min(neededSpl, HIGHEST_AUTOMATIC_CEILING));
  // The lowest analog gain that still reaches the ceiling: it wastes the fewest bits, and it holds whatever
  // the software does.
  const steps = Math.floor((loudestSpl - ceilingSpl) / codec.stepDb + 1e-6);
  const analogDb = Math.max(codec.lowestDb, 0 - steps * codec.stepDb);
  const levels = config.rules.level as { min: number; max: number };
  return {
    calibrated: settings.sensitivity !== null,
    sensitivity: sensitivity,
    analogDb: analogDb,
    fullScaleSpl: round(loudestSpl + analogDb, 1000),
    ceilingSpl: round(ceilingSpl, 1000),
    maxLevel: E.clip(Math.floor(loudestSpl + settings.programmeLoudness), levels.min, levels.max),
  };
}
