import { EDITIONS, type Edition } from './contours.ts';
import { BASS_TOP_HZ, WHOLE_BAND_TOP_HZ } from './guide.ts';
import { InputError, requireRange } from './input-error.ts';

export const FILTERS = ['single', 'cascade', 'wideband'] as const;
export type Filter = (typeof FILTERS)[number];

/** Everything that decides a table of filters. */
export interface Design {
  /** The level that the music was mastered for, in phon. */
  readonly reference: number;
  readonly filter: Filter;
  /** Of ISO 226. */
  readonly edition: Edition;
  /** The sample rate in Hz. */
  readonly rate: number;
}

export const DEFAULT_DESIGN: Design = { reference: 80, filter: 'wideband', edition: 2023, rate: 48000 };

/** The listening levels, which are those that ISO 226 covers. */
export const MIN_PHON = 20;
export const MAX_PHON = 90;

export const REFERENCE_RANGE = { min: 70, max: 90 } as const;
export const RATE_RANGE = { min: 32000, max: 96000 } as const;

/** The band that a filter is fitted to starts at 20 Hz and ends here. */
export const BAND_TOP_HZ: Record<Filter, number> = {
  single: BASS_TOP_HZ,
  cascade: BASS_TOP_HZ,
  wideband: WHOLE_BAND_TOP_HZ,
};

export const requireLevel = (phon: number): number =>
  requireRange('The level', phon, MIN_PHON, MAX_PHON, 'phon');

function requireChoice<Choice>(what: string, value: Choice, choices: readonly Choice[]): Choice {
  if (choices.includes(value)) return value;
  throw new InputError(`${what} is ${JSON.stringify(value)}. Choose one of ${choices.join(', ')}.`);
}

/** Fills in the defaults, checks every value, and leaves out any other keys. */
export function completeDesign({
  reference = DEFAULT_DESIGN.reference,
  filter = DEFAULT_DESIGN.filter,
  edition = DEFAULT_DESIGN.edition,
  rate = DEFAULT_DESIGN.rate,
}: Partial<Design>): Design {
  return {
    reference: requireRange('The reference', reference, REFERENCE_RANGE.min, REFERENCE_RANGE.max, 'phon'),
    filter: requireChoice('The filter', filter, FILTERS),
    edition: requireChoice('The edition', edition, EDITIONS),
    rate: requireRange('The sample rate', rate, RATE_RANGE.min, RATE_RANGE.max, 'Hz'),
  };
}

/** Such as "reference 80 phon, ISO 226:2023, 48000 Hz". */
export const describeTerms = ({ reference, edition, rate }: Omit<Design, 'filter'>): string =>
  `reference ${reference} phon, ISO 226:${edition}, ${rate} Hz`;
