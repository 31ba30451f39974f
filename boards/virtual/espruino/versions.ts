export interface Features {
  readonly packets: boolean;
  /** `require("timer")`. */
  readonly hardwareTimer: boolean;
  readonly storageBytes: number;
}

export const VERSIONS = {
  '2v29': { packets: true, hardwareTimer: true, storageBytes: 0xe0000 },
  '2v27': { packets: true, hardwareTimer: false, storageBytes: 0xe0000 },
  '2v24': { packets: false, hardwareTimer: false, storageBytes: 0x40000 },
} satisfies Record<string, Features>;

export type EspruinoVersion = keyof typeof VERSIONS;
