import type { BoardSettings } from '../console.ts';
import { config } from '../image.ts';

type Key = keyof BoardSettings;

const KEYS = Object.keys(config.rules) as Key[];

export const settings: BoardSettings = Object.assign({}, config.defaults);

/** Why the key cannot have the value, if it cannot. */
function objection(key: Key, value: unknown): string | undefined {
  if (KEYS.indexOf(key) < 0) return `There is no setting "${key}". There are: ${KEYS.join(', ')}.`;
  const rule = config.rules[key];
  const choices = rule.choices ?? [];
  if (choices.some((choice) => choice === value)) return undefined;
  if (typeof value === 'number' && value >= (rule.min ?? Number.NaN) && value <= (rule.max ?? Number.NaN)) {
    return undefined;
  }
  const allowed = choices.map((choice) => JSON.stringify(choice));
  if (rule.min !== undefined) allowed.unshift(`a number from ${rule.min} to ${rule.max}`);
  return `${key} must be ${allowed.join(' or ')}.`;
}

/** The settings as they would be with `changes`. Throws if one is bad. */
export function withChanges(changes: Partial<BoardSettings>): BoardSettings {
  if (typeof changes !== 'object' || changes === null)
    throw new Error('Give an object, such as {level: 55}.');
  for (const key of Object.keys(changes) as Key[]) {
    const reason = objection(key, changes[key]);
    if (reason) throw new Error(reason);
  }
  return Object.assign({}, settings, changes);
}

/**
 * Saved values hold, unless this image was built with another value than the image that saved them: that was
 * somebody's choice. The level is the wearer's alone, and an image with no calibration or ceiling clears neither.
 */
export function restoreSettings(saved: BoardSettings, savedDefaults: BoardSettings): void {
  for (const key of KEYS) {
    const built = config.defaults[key];
    const chosenAnew = key !== 'level' && built !== null && built !== savedDefaults[key];
    if (!chosenAnew && !objection(key, saved[key])) (settings as Record<Key, unknown>)[key] = saved[key];
  }
}
