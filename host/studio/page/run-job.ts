import { InputError } from '../../../filters/input-error.ts';
import type { Jobs } from '../jobs.ts';
import { PATHS } from '../paths.ts';
import type { Sources } from '../sources.ts';
import { parseWire } from '../wire.ts';

export async function runJob<Name extends keyof Jobs>(
  name: Name,
  sources: Sources,
  argument?: string,
): Promise<ReturnType<Jobs[Name]>> {
  const body = JSON.stringify({ ...sources, argument });
  const response = await fetch(PATHS.jobs + name, { method: 'POST', body }).catch(() => {
    throw new InputError(
      'The studio does not answer. Run "isophone studio" again, and carry on in this tab.',
    );
  });
  const text = await response.text();
  if (!response.ok) throw new InputError(text);
  return parseWire(text);
}
