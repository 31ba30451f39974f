import { type BoardProfile, profileSchema } from './profile.ts';
import audioKit from './profiles/audio-kit.json' with { type: 'json' };
import audioKitOld from './profiles/audio-kit-old.json' with { type: 'json' };
import devkitcPcm from './profiles/devkitc-pcm.json' with { type: 'json' };
import devkitcWm8960 from './profiles/devkitc-wm8960.json' with { type: 'json' };
import lyrat from './profiles/lyrat.json' with { type: 'json' };

export const DEFAULT_BOARD = 'lyrat';

export const BUILT_IN_PROFILES: Readonly<Record<string, BoardProfile>> = Object.fromEntries(
  [lyrat, audioKit, audioKitOld, devkitcWm8960, devkitcPcm].map((data) => [
    data.id,
    profileSchema.parse(data),
  ]),
);
