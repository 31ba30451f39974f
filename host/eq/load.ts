import { InputError } from '../../filters/input-error.ts';
import { FLAT_TARGET, type Settings } from '../settings/settings.ts';
import { findName } from '../text/names.ts';
import { readTextFile } from '../text/read-file.ts';
import type { Eq, EqOptions, TextFile } from './eq.ts';

type EqSettings = Pick<Settings, 'eq' | 'eqTarget' | 'rate'>;

/** The arguments of `readEq` for the files that these settings name. */
export async function openEq(eq: string, { eqTarget, rate }: EqSettings): Promise<[TextFile, EqOptions]> {
  const { MAX_EQ_BYTES } = await import('./eq.ts');
  const open = async (name: string): Promise<TextFile> => ({
    name,
    text: await readTextFile(name, MAX_EQ_BYTES),
  });
  const file = await open(eq);
  const target =
    eqTarget === undefined
      ? undefined
      : (findName(eqTarget, [FLAT_TARGET] as const) ?? (await open(eqTarget)));
  return [file, { rateHz: rate, target }];
}

/** The bands that these settings ask for. With no EQ, the readers and the fit are not even loaded. */
export async function loadEq(settings: EqSettings): Promise<Eq> {
  if (settings.eq !== undefined)
    return (await import('./eq.ts')).readPlayableEq(...(await openEq(settings.eq, settings)));
  if (settings.eqTarget !== undefined)
    throw new InputError('There is an EQ target but no EQ. Add --eq with the measured response.');
  return { kind: 'parametric', bands: [], preampDb: 0, warnings: [] };
}
