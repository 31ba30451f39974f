import { dbToGain } from '../../../filters/decibels.ts';

/** Short enough for a switch to feel instant, and long enough not to click. */
const SWITCH_SECONDS = 0.008;
/** The first sound of a sitting swells, in case the volume was left high. */
export const SWELL_SECONDS = 1;
const TIME_CONSTANTS_TO_SILENCE = 12;

/** Loops a few sounds, of which at most one is heard. */
export class LoopPlayer {
  private readonly context = new AudioContext({ latencyHint: 'interactive' });
  private loops: { source: AudioBufferSourceNode; gain: GainNode }[] = [];

  /** Ends what was playing, and starts these in silence. */
  async load(files: readonly ArrayBuffer[]): Promise<void> {
    this.stop();
    const buffers = await Promise.all(files.map((file) => this.context.decodeAudioData(file)));
    this.loops = buffers.map((buffer) => {
      const source = new AudioBufferSourceNode(this.context, { buffer, loop: true });
      const gain = new GainNode(this.context, { gain: 0 });
      source.connect(gain).connect(this.context.destination);
      source.start();
      return { source, gain };
    });
  }

  /** All gains move with one time constant, so the mix on the way never peaks above the louder of its ends. */
  hear(index: number, gainDb = 0, seconds = SWITCH_SECONDS): void {
    void this.context.resume();
    for (const [i, { gain }] of this.loops.entries()) {
      gain.gain.setTargetAtTime(i === index ? dbToGain(gainDb) : 0, this.context.currentTime, seconds);
    }
  }

  mute(): void {
    this.hear(-1);
  }

  stop(): void {
    this.mute();
    for (const { source, gain } of this.loops.splice(0)) {
      source.onended = () => gain.disconnect();
      source.stop(this.context.currentTime + TIME_CONSTANTS_TO_SILENCE * SWITCH_SECONDS);
    }
  }
}
