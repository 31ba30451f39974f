#!/usr/bin/env node
// Runs the compiled program, or in a checkout whose sources are newer than dist/, the sources themselves.
import { existsSync, readdirSync, statSync } from 'node:fs';

const root = new URL('../../', import.meta.url);
const compiled = new URL('dist/host/cli/main.js', root);

function sourcesAreNewer() {
  if (!existsSync(new URL('tsconfig.json', root))) return false;
  if (!existsSync(compiled)) return true;
  const builtMs = statSync(compiled).mtimeMs;
  const newer = (folder) =>
    readdirSync(folder, { withFileTypes: true }).some(({ name }, i, entries) =>
      entries[i].isDirectory()
        ? newer(new URL(`${name}/`, folder))
        : statSync(new URL(name, folder)).mtimeMs > builtMs,
    );
  return ['filters/', 'firmware/', 'boards/', 'host/', 'hil-tests/'].some((name) =>
    newer(new URL(name, root)),
  );
}

if (sourcesAreNewer()) {
  (await import('tsx/esm/api')).register();
  await import('./main.ts');
} else {
  await import(compiled.href);
}
