import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { writeWhole } from '../files/write.ts';
import { setMember } from '../text/json-edit.ts';
import { readTextFile } from '../text/read-file.ts';
import { checkSettings, MAX_SETTINGS_BYTES, parseSettings } from './schema.ts';
import { formatSettings, isFlatTarget, type Settings } from './settings.ts';

/** The keys that a file gives. Its paths start from its own folder, and may have either kind of slash. */
export async function readSettingsFile(
  path: string,
  warn?: (message: string) => void,
): Promise<Partial<Settings>> {
  const settings = parseSettings(await readTextFile(path, MAX_SETTINGS_BYTES, warn), path);
  const beside = (file: string): string =>
    isAbsolute(file) ? file : join(dirname(path), file.replaceAll('\\', '/'));
  const { eq, eqTarget, board } = settings;
  return {
    ...settings,
    ...(eq && { eq: beside(eq) }),
    ...(eqTarget && !isFlatTarget(eqTarget) && { eqTarget: beside(eqTarget) }),
    ...(board && /[./\\]/.test(board) && { board: beside(board) }),
  };
}

/** Sets keys in a file, which is made if it is missing. Its comments and layout stay. */
export async function updateSettingsFile(path: string, changes: Partial<Settings>): Promise<void> {
  const checked = checkSettings(changes, path);
  if (!existsSync(path)) return writeWhole(path, formatSettings(checked));
  let text = await readTextFile(path, MAX_SETTINGS_BYTES);
  parseSettings(text, path);
  for (const [key, value] of Object.entries(checked)) {
    if (value !== undefined) text = setMember(text, path, key, value);
  }
  await writeWhole(path, text);
}
