import type { ResolvedSettings } from './settings-options.ts';

/** The settings file and the files that it or the flags name. No output may replace one of them. */
export const filesRead = ({ file, settings }: ResolvedSettings): string[] =>
  [file, settings.eq, settings.eqTarget].filter((path) => path !== undefined);
