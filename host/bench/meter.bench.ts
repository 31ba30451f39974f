import { join } from 'node:path';
import { pinkNoise } from '../audio/signals.ts';
import { writeWav } from '../audio/write.ts';
import type { Benchmark, BenchmarkRow } from './benchmark.ts';
import { type CommandLine, execute, isophone, medianSeconds, timeAndMemory } from './measure.ts';

const RATE_HZ = 48_000;
const LOOP_SECONDS = 10;

async function writeNoise(path: string, minutes: number): Promise<void> {
  const loop = [1, 2].map((seed) => pinkNoise({ seconds: LOOP_SECONDS, rateHz: RATE_HZ, rms: 0.1, seed }));
  const blocks = Array.from({ length: (60 * minutes) / LOOP_SECONDS }, () => loop);
  await writeWav(path, { rateHz: RATE_HZ, channelCount: 2, encoding: 'pcm16' }, blocks);
}

const ffmpeg = (path: string, ...args: string[]): CommandLine => [
  'ffmpeg',
  '-v',
  'error',
  '-i',
  path,
  ...args,
];

function besideFfmpeg(kind: string, path: string, mostRatio?: number): BenchmarkRow {
  const peer = ffmpeg(path, '-af', 'ebur128=peak=true', '-f', 'null', '-');
  const [ours, theirs] = medianSeconds([isophone('meter', path), peer]);
  return {
    work: `meter, BS.1770 with true peak, 10 min of stereo ${kind}`,
    beside: "FFmpeg's ebur128=peak=true",
    measured: `${(ours / theirs).toFixed(2)} times its time`,
    target: mostRatio ? { text: `at most ${mostRatio}`, met: ours / theirs <= mostRatio } : undefined,
  };
}

function growth(work: string, paths: readonly string[], flags: readonly string[]): BenchmarkRow {
  const [short, long] = paths.map((path) => timeAndMemory(isophone('meter', path, ...flags)));
  const [time, memory] = [long.seconds / short.seconds, long.megabytes / short.megabytes];
  return {
    work: `meter, ${work}, 10 min`,
    beside: 'the same on 1 min',
    measured: `${time.toFixed(1)} times the time, ${memory.toFixed(2)} times the memory (${long.megabytes.toFixed(0)} MB)`,
    target: { text: 'memory at most 1.2 times, under 200 MB', met: memory <= 1.2 && long.megabytes < 200 },
  };
}

export const run: Benchmark = async (scratch) => {
  const [wav, flac] = ['wav', 'flac'].map((kind) =>
    ['short', 'long'].map((name) => join(scratch, `${name}.${kind}`)),
  );
  for (const [i, minutes] of [1, 10].entries()) {
    await writeNoise(wav[i], minutes);
    execute(ffmpeg(wav[i], flac[i]));
  }
  const outputs = ['--csv', join(scratch, 'series.csv'), '--report', join(scratch, 'report.html')];
  return [
    besideFfmpeg('WAV', wav[1], 0.5),
    besideFfmpeg('FLAC', flac[1]),
    growth('BS.1770, WAV', wav, []),
    growth('BS.1770, FLAC', flac, []),
    growth('leq-a, ppm and larm with CSV and report', wav, ['--model', 'leq-a,ppm,larm', ...outputs]),
  ];
};
