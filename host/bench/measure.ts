import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** A program and its arguments. */
export type CommandLine = readonly string[];

const BIN = fileURLToPath(new URL('../cli/isophone.js', import.meta.url));

export const isophone = (...args: string[]): CommandLine => [process.execPath, BIN, ...args];

/** Runs a program to its end and returns what it printed. */
export function execute([program, ...args]: CommandLine): { stdout: string; stderr: string } {
  const result = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 28 });
  if (result.status !== 0) throw new Error(`${program} failed: ${result.error?.message ?? result.stderr}`);
  return result;
}

/** The median wall time of each whole process. The programs take turns, so that drift touches all alike. */
export function medianSeconds(commands: readonly CommandLine[], rounds = 3): number[] {
  const times = commands.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, command] of commands.entries()) {
      const startMs = performance.now();
      execute(command);
      times[i].push((performance.now() - startMs) / 1000);
    }
  }
  return times.map((seconds) => seconds.sort((a, b) => a - b)[rounds >> 1]);
}

/** Wall time and peak resident memory of one run of a Node.js program. */
export function timeAndMemory([node, ...args]: CommandLine): { seconds: number; megabytes: number } {
  const probe = 'process.on("exit",()=>console.error("maxRSS",process.resourceUsage().maxRSS))';
  const startMs = performance.now();
  const { stderr } = execute([node, '--import', `data:text/javascript,${probe}`, ...args]);
  const kilobytes = [...stderr.matchAll(/maxRSS (\d+)/g)].map((match) => Number(match[1]));
  return { seconds: (performance.now() - startMs) / 1000, megabytes: Math.max(...kilobytes) / 1024 };
}
