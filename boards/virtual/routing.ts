/** Works out, from all the registers and the board's wires, what happens to a frame of audio. */
import type { BoardProfile } from '../profile.ts';
import {
  type Codec,
  type Converter,
  PHILIPS_24,
  type Stereo,
  stereo,
  type WordFormat,
} from './codecs/codec.ts';
import type { Chip } from './esp32/chip.ts';
import { I2S0_MCLK, I2S0O_BCK_OUT, I2S0O_DATA_OUT23, I2S0O_WS_OUT } from './esp32/gpio.ts';
import type { Framing, I2sSetting } from './esp32/i2s.ts';

/** What a word suffers between a sender and a receiver that disagree about the format. */
class Crossing {
  readonly swapped: boolean;
  private readonly shift: number;
  private readonly mask: number;
  private readonly flip: number;
  private readonly garbled: boolean;

  constructor(sender: WordFormat, receiver: WordFormat, flip = 0) {
    this.swapped = sender.swapped !== receiver.swapped;
    this.shift = receiver.delayBits - sender.delayBits;
    this.mask = -1 << (32 - receiver.bits);
    this.flip = flip;
    this.garbled = sender.garbled || receiver.garbled;
  }

  carry(word: number): number {
    const { shift } = this;
    const sent = (this.garbled ? Math.imul(word >> 8, 0x9e3779b1) : word) ^ this.flip;
    return (shift >= 0 ? sent << shift : sent >>> -shift) & this.mask;
  }
}

export interface Routing {
  /** Undefined while I2S makes no clocks. */
  readonly i2s: I2sSetting | undefined;
  /** Peak volts of digital full scale. Zero at the output, and infinite at the input, if nothing gets through. */
  readonly inputVolts: Stereo;
  readonly outputVolts: Stereo;
  readonly bypassGain: Stereo;
  readonly railVolts: number;
  readonly adcBits: number;
  readonly adcClocked: boolean;
  readonly toDac: Crossing;
  readonly toReceiver: Crossing;
  readonly receiverHears: 'adc' | 'transmitter' | 'nothing';
}

const ABSENT: Converter = { gain: [0, 0], format: PHILIPS_24 };

function slotFormat(framing: Framing | undefined, wsInverted = false): WordFormat {
  const { delayBits = 1, rightFirst = false, garbled = false } = framing ?? {};
  return { delayBits, bits: 32, swapped: rightFirst !== wsInverted, garbled };
}

export function route(profile: BoardProfile, chip: Chip | undefined, codec: Codec | undefined): Routing {
  const pins = profile.i2s;
  const i2s = chip?.i2s.setting;
  const carries = (pin: number, signal: number): boolean =>
    i2s !== undefined && chip?.gpio.signal(pin) === signal;
  const inverted = (pin: number | undefined): boolean =>
    pin !== undefined && chip?.gpio.isInverted(pin) === true;
  const framed = carries(pins.bck, I2S0O_BCK_OUT) && carries(pins.ws, I2S0O_WS_OUT);
  const mclkPerFrame = i2s && framed && carries(pins.mclk, I2S0_MCLK) ? i2s.mclkPerFrame : 0;
  const unmuted = profile.dacMutePin === undefined || chip?.gpio.level(profile.dacMutePin) === true;
  const {
    adc = ABSENT,
    dac = ABSENT,
    bypassGain = ABSENT.gain,
  } = codec?.setting({ mclkPerFrame, unmuted }) ?? {};
  const dacFed = framed && carries(pins.dataOut, I2S0O_DATA_OUT23);

  const { pin, flip = 0 } = chip?.gpio.i2sInput ?? {};
  const looped = pin !== undefined && carries(pin, I2S0O_DATA_OUT23);
  const sender = looped ? slotFormat(i2s?.tx) : adc.format;
  const receiver = slotFormat(i2s?.rx, !looped && inverted(pins.ws));
  return {
    i2s,
    inputVolts: stereo((channel) => (profile.inputFullScaleVrms * Math.SQRT2) / adc.gain[channel]),
    outputVolts: stereo((channel) =>
      dacFed ? profile.outputFullScaleVrms * Math.SQRT2 * dac.gain[channel] : 0,
    ),
    bypassGain,
    railVolts: profile.outputFullScaleVrms * Math.SQRT2 * (codec?.headroom ?? 1),
    adcBits: Math.min(24, adc.format.bits),
    adcClocked: mclkPerFrame > 0,
    toDac: new Crossing(
      slotFormat(i2s?.tx, inverted(pins.ws)),
      dac.format,
      -Number(inverted(pins.dataOut)) | 0,
    ),
    toReceiver: new Crossing(sender, receiver, flip ^ -Number(looped && inverted(pin))),
    receiverHears: looped ? 'transmitter' : pin === pins.dataIn ? 'adc' : 'nothing',
  };
}
