import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { type FileHandle, mkdir, open, realpath, rename, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError } from '../../filters/input-error.ts';
import { explainFileError } from './file-error.ts';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

async function fill<Result>(path: string, write: (file: FileHandle) => Promise<Result>): Promise<Result> {
  const file = await open(path, 'w');
  try {
    return await write(file);
  } finally {
    await file.close();
  }
}

/**
 * Lets `write` fill a temporary file, which then takes the place of `path`. If it fails or the user
 * interrupts it, `path` is as it was and nothing is left behind. Missing folders are made.
 */
export async function replaceFile<Result>(
  path: string,
  write: (file: FileHandle) => Promise<Result>,
): Promise<Result> {
  const existing = await stat(path).catch(() => undefined);
  // A device or a pipe has to be written, not replaced.
  if (existing && !existing.isFile()) return fill(path, write);

  const target = existing ? await realpath(path) : path;
  const temporary = `${target}.${randomBytes(4).toString('hex')}.part`;
  const discard = (): void => rmSync(temporary, { force: true });
  const interrupted = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupted);
  try {
    await mkdir(dirname(target), { recursive: true });
    try {
      const result = await fill(temporary, write);
      await rename(temporary, target);
      return result;
    } finally {
      discard();
    }
  } catch (error) {
    const ours = (error as NodeJS.ErrnoException).path === temporary;
    throw ours ? explainFileError(error, path) : error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupted);
  }
}

/** Writes a whole file, or leaves the old one. */
export function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  return replaceFile(path, (file) => file.writeFile(content));
}

/** Refuses an output path that is one of the inputs, under whatever name or link. */
export async function refuseOverwrite(output: string, inputs: readonly string[]): Promise<void> {
  const identify = (path: string) => stat(path, { bigint: true }).catch(() => undefined);
  const target = await identify(output);
  if (!target?.isFile()) return;
  for (const input of inputs) {
    const source = await identify(input);
    if (source?.ino === target.ino && source.dev === target.dev) {
      throw new InputError(
        `${output} is also an input, and would be lost. Choose another name for the output.`,
      );
    }
  }
}
