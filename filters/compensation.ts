/** A first-order low shelf. At `crossoverHz` it has half its gain in dB. */
export interface LowShelf {
  readonly crossoverHz: number;
  readonly gainDb: number;
}

/** A second-order high shelf, with the same meaning as an EQ band of type `high-shelf`. */
export interface TrebleShelf {
  readonly frequencyHz: number;
  readonly gainDb: number;
  readonly q: number;
}

/** The filter for one listening level, before quantising and without the volume. */
export interface Compensation {
  /** One or two. */
  readonly lowShelves: readonly LowShelf[];
  readonly treble?: TrebleShelf;
  readonly gainDb: number;
}
