import { InputError } from '../../filters/input-error.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder. Check the spelling of the path.',
  EISDIR: 'this is a folder, and a file was expected.',
  ENOTDIR: 'a part of this path is a file, and a folder was expected.',
  EEXIST: 'something of that name is already there.',
  EACCES: 'permission denied.',
  EPERM: 'permission denied. Another program may have it open.',
  EBUSY: 'another program has it open.',
  EROFS: 'the disk is read-only.',
  ENOSPC: 'the disk is full.',
  ENAMETOOLONG: 'the name is too long.',
};

/** Turns an everyday file system error into an `InputError` that names the path. Others pass through. */
export function explainFileError(error: unknown, path?: string): unknown {
  if (!(error instanceof Error)) return error;
  const { code = '', path: failedPath } = error as NodeJS.ErrnoException;
  if (!Object.hasOwn(CAUSES, code)) return error;
  return new InputError(`${path ?? failedPath ?? 'A file'}: ${CAUSES[code]}`, { cause: error });
}
