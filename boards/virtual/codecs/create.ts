import type { BoardProfile } from '../../profile.ts';
import type { Codec } from './codec.ts';
import { Es8388 } from './es8388.ts';
import { Pcm1808Pcm5102a } from './pcm1808-pcm5102a.ts';
import { Wm8960 } from './wm8960.ts';

export function createCodec(wiring: BoardProfile['codec']): Codec {
  switch (wiring.kind) {
    case 'es8388':
      return new Es8388(wiring);
    case 'wm8960':
      return new Wm8960(wiring);
    case 'pcm1808-pcm5102a':
      return new Pcm1808Pcm5102a();
  }
}
