/** TI's PCM1808 ADC (SLES177B) and PCM5102A DAC (SLAS859C), strapped as I2S slaves. */
import { type Clocks, type Codec, type CodecSetting, PHILIPS_24, stereo } from './codec.ts';

const ADC_RATIOS = [256, 384, 512];

export class Pcm1808Pcm5102a implements Codec {
  readonly delayFrames = { adc: 17, dac: 22 };
  readonly startFrames = 8960;
  /** There is no gain after the DAC, so nothing can clip. */
  readonly headroom = Infinity;

  /** The DAC can run its own PLL from BCK. The ADC cannot. */
  setting({ mclkPerFrame, unmuted }: Clocks): CodecSetting {
    return {
      adc: { gain: stereo(() => Number(ADC_RATIOS.includes(mclkPerFrame))), format: PHILIPS_24 },
      dac: { gain: stereo(() => Number(unmuted)), format: { ...PHILIPS_24, bits: 32 } },
      bypassGain: [0, 0],
    };
  }
}
