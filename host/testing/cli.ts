import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const BIN = fileURLToPath(new URL('../cli/isophone.js', import.meta.url));

/** Runs the program as a user would, and resolves with `{ status, stdout, stderr }`. */
export function isophone(args, { cwd, input, env } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(process.execPath, [BIN, ...args], { cwd, env: { ...process.env, ...env } });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) {
      child[stream].setEncoding('utf8').on('data', (text) => {
        output[stream] += text;
      });
    }
    // The program may rightly exit before it has read all of its input.
    child.stdin.on('error', () => {}).end(input);
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
}

/** An empty folder, with a space in its name, that is removed when the calling test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'isophone test '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
