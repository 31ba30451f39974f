#!/usr/bin/env node
// Runs the compiled program, or in a checkout whose sources are newer than dist/, the sources themselves.
import { existsSync, readdirSync, statSync } from 'node:fs';

const root = new URL('../../', import.meta.url);
const compiled = new URL('dist/host/cli/main.js', root);

/** @param {URL} folder @param {number} timeMs @returns {boolean} */
function changedSince(folder, timeMs) {
  return readdirSync(folder, { withFileTypes: true }).some((entry) =>
    entry.isDirectory()
      ? changedSince(new URL(`${entry.name}/`, folder), timeMs)
      : statSync(new URL(entry.name, folder)).mtimeMs > timeMs,
  );
}

/** @returns {boolean} */
function sourcesAreNewer() {
  if (!existsSync(new URL('tsconfig.json', root))) return false;
  if (!existsSync(compiled)) return true;
  const builtMs = statSync(compiled).mtimeMs;
  const folders = ['filters/', 'firmware/', 'boards/', 'host/', 'hil-tests/'];
  return folders.some((name) => changedSince(new URL(name, root), builtMs));
}

if (sourcesAreNewer()) {
  (await import('tsx/esm/api')).register();
  await import('./main.ts');
} else {
  await import(compiled.href);
}
