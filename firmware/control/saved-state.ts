// What survives a restart and a new image.
import type { BoardSettings } from '../console.ts';
import { readJournal, writeJournal } from '../hardware/journal.ts';
import { config } from '../image.ts';
import { doseShare, restoreDose, type SavedDose, savedDose } from './dose.ts';
import { restoreSettings, settings } from './settings.ts';

interface SavedState {
  readonly format: 1;
  readonly settings: BoardSettings;
  /** Those of the image that saved it. */
  readonly defaults: BoardSettings;
  readonly dose: SavedDose;
}

/** A smaller change in the dose is not worth a write. */
const DOSE_STEP = 1e-4;

let changed = true;
let savedShare = 0;

export function markChanged(): void {
  changed = true;
}

export const isUnsaved = (): boolean =>
  changed || Math.abs(doseShare(settings.doseLimit) - savedShare) > DOSE_STEP;

export function restoreState(): void {
  const text = readJournal();
  const saved: SavedState | undefined = text === undefined ? undefined : JSON.parse(text);
  if (saved === undefined || saved.format !== 1) return;
  restoreSettings(saved.settings, saved.defaults);
  restoreDose(saved.dose);
  savedShare = doseShare(settings.doseLimit);
  changed = JSON.stringify(saved.defaults) !== JSON.stringify(config.defaults);
}

/** Only while the driver is stopped. */
export function saveState(): void {
  if (!isUnsaved()) return;
  const state: SavedState = { format: 1, settings: settings, defaults: config.defaults, dose: savedDose() };
  changed = !writeJournal(JSON.stringify(state));
  savedShare = doseShare(settings.doseLimit);
}
