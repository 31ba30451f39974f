/** Line input, ADC, I2S, DAC and headphone jack, a frame at a time. */
import type { BoardProfile } from '../profile.ts';
import type { Codec } from './codecs/codec.ts';
import type { Counters } from './counters.ts';
import type { Chip } from './esp32/chip.ts';
import { type Routing, route } from './routing.ts';

const FULL_SCALE = 2 ** 31;
const DELAY_WORDS = 128;

export interface Source {
  readonly left: Float32Array;
  readonly right: Float32Array;
  readonly loop: boolean;
}

export class Recording {
  frames = 0;
  private left: Float32Array;
  private right: Float32Array;

  constructor(capacity = 4096) {
    this.left = new Float32Array(capacity);
    this.right = new Float32Array(capacity);
  }

  get channels(): [Float32Array, Float32Array] {
    return [this.left.subarray(0, this.frames), this.right.subarray(0, this.frames)];
  }

  add(left: number, right: number): void {
    if (this.frames === this.left.length) {
      [this.left, this.right] = this.channels.map((samples) => {
        const larger = new Float32Array(2 * samples.length + 1);
        larger.set(samples);
        return larger;
      });
    }
    this.left[this.frames] = left;
    this.right[this.frames++] = right;
  }
}

export class AudioPath {
  /** That of I2S, or what it last was. The analog world is sampled at the same rate. */
  frameRate = 48000;
  nextFrameUs = 0;
  recordings: Recording[] = [];
  private readonly profile: BoardProfile;
  private readonly counters: Counters;
  /** The time constant of the coupling capacitors and the load. */
  private readonly couplingSeconds: number;
  private chip: Chip | undefined;
  private codec: Codec | undefined;
  private cachedRouting: Routing | undefined;
  private source: Source | undefined;
  private position = 0;
  private adcFrames = 0;
  private readonly adcDelay = new Int32Array(DELAY_WORDS);
  private readonly dacDelay = new Int32Array(DELAY_WORDS);
  private delayIndex = 0;
  private readonly capacitorVolts = new Float64Array(2);

  constructor(profile: BoardProfile, counters: Counters, loadOhms = Infinity) {
    this.profile = profile;
    this.counters = counters;
    this.couplingSeconds = (profile.outputCouplingMicrofarads ?? Infinity) * 1e-6 * loadOhms;
  }

  get routing(): Routing {
    if (!this.cachedRouting) {
      this.cachedRouting = route(this.profile, this.chip, this.codec);
      this.frameRate = this.cachedRouting.i2s?.frameRate ?? this.frameRate;
      if (!this.cachedRouting.adcClocked) this.adcFrames = 0;
    }
    return this.cachedRouting;
  }

  connect(chip: Chip | undefined, codec: Codec | undefined): void {
    this.chip = chip;
    this.codec = codec;
    this.dacDelay.fill(0);
    this.reroute();
  }

  /** To be called when any register or pin has changed. */
  reroute(): void {
    this.cachedRouting = undefined;
  }

  feed(source: Source | undefined): void {
    this.source = source?.left.length ? source : undefined;
    this.position = 0;
  }

  /** Runs every frame that begins before `timeUs`. */
  catchUp(timeUs: number): void {
    if (this.nextFrameUs >= timeUs) return;
    const { routing } = this;
    const periodUs = 1e6 / this.frameRate;
    const frames = Math.ceil((timeUs - this.nextFrameUs) / periodUs);
    this.nextFrameUs += frames * periodUs;
    if (routing.i2s || this.source || this.recordings.length > 0) this.run(routing, frames);
  }

  private run(routing: Routing, frames: number): void {
    const { i2s, toDac, toReceiver, receiverHears, inputVolts, outputVolts, bypassGain } = routing;
    const { adcDelay, dacDelay, recordings, chip, codec } = this;
    const adcLag = 2 * (codec?.delayFrames.adc ?? 0);
    const dacLag = 2 * (codec?.delayFrames.dac ?? 0);
    const startFrames = codec?.startFrames ?? 0;
    for (let frame = 0; frame < frames; frame++) {
      const { source } = this;
      const inLeft = source ? source.left[this.position] : 0;
      const inRight = source ? source.right[this.position] : 0;
      if (source && ++this.position === source.left.length) this.feed(source.loop ? source : undefined);

      let outLeft = 0;
      let outRight = 0;
      if (i2s && chip) {
        const now = (this.delayIndex + 2) & (DELAY_WORDS - 1);
        this.delayIndex = now;
        this.counters.frames++;
        const first = chip.i2s.tx.take();
        const second = chip.i2s.tx.take();
        dacDelay[now] = toDac.carry(toDac.swapped ? second : first);
        dacDelay[now + 1] = toDac.carry(toDac.swapped ? first : second);
        const played = (now - dacLag) & (DELAY_WORDS - 1);
        outLeft = (dacDelay[played] * outputVolts[0]) / FULL_SCALE;
        outRight = (dacDelay[played + 1] * outputVolts[1]) / FULL_SCALE;

        const valid = this.adcFrames >= startFrames;
        if (!valid) this.adcFrames++;
        adcDelay[now] = valid ? this.digitise(inLeft / inputVolts[0], routing.adcBits) : 0;
        adcDelay[now + 1] = valid ? this.digitise(inRight / inputVolts[1], routing.adcBits) : 0;
        if (i2s.rx) {
          const heard = (now - adcLag) & (DELAY_WORDS - 1);
          const a = receiverHears === 'adc' ? adcDelay[heard] : receiverHears === 'transmitter' ? first : 0;
          const b =
            receiverHears === 'adc' ? adcDelay[heard + 1] : receiverHears === 'transmitter' ? second : 0;
          chip.i2s.rx.put(toReceiver.carry(toReceiver.swapped ? b : a));
          chip.i2s.rx.put(toReceiver.carry(toReceiver.swapped ? a : b));
        }
      }
      outLeft = this.amplify(0, outLeft + inLeft * bypassGain[0], routing.railVolts);
      outRight = this.amplify(1, outRight + inRight * bypassGain[1], routing.railVolts);
      for (let i = 0; i < recordings.length; i++) recordings[i].add(outLeft, outRight);
    }
  }

  private digitise(fraction: number, bits: number): number {
    const steps = 1 << (bits - 1);
    const code = Math.floor(fraction * steps + 0.5);
    if (code > steps || code < -steps) this.counters.clippedSamples++;
    return Math.max(-steps, Math.min(steps - 1, code)) << (32 - bits);
  }

  private amplify(channel: number, wanted: number, railVolts: number): number {
    let volts = wanted;
    if (Math.abs(volts) > railVolts) {
      this.counters.clippedSamples++;
      volts = Math.sign(volts) * railVolts;
    }
    if (this.couplingSeconds === Infinity) return volts;
    // The capacitor charges through the load, by the trapezoidal rule.
    const k = 1 / (2 * this.couplingSeconds * this.frameRate);
    const across = (volts - this.capacitorVolts[channel]) / (1 + k);
    this.capacitorVolts[channel] += 2 * k * across;
    return across;
  }
}
