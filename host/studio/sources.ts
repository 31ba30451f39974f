import type { Settings } from '../settings/settings.ts';

/** Everything that a design is made from. */
export interface Sources {
  readonly settings: Settings;
  /** The texts of the files that the settings name, by `fileKey`. */
  readonly files: readonly [key: string, text: string][];
}

/** A browser learns a file's name but never its folder, and macOS decomposes the accents in it. */
export const fileKey = (path: string): string => path.replace(/^.*[\\/]/s, '').normalize('NFC');
