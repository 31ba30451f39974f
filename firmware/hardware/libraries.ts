const builtIn: string[] = String(process.env.MODULES).split(',');

/** `require` may read the flash, which is a crash while the timer runs, so call this only as the firmware loads. */
export function library<Name extends keyof EspruinoLibraries>(
  name: Name,
): EspruinoLibraries[Name] | undefined {
  return builtIn.indexOf(name) < 0 ? undefined : require(name);
}
