import type { Memory } from '../esp32/memory.ts';
import { type Region, translate } from './translate.ts';

export interface EntryPoint {
  readonly run: Region;
  readonly block: number;
}

/** Translated code by address. It is thrown away when a word that went into it changes. */
export class CodeCache {
  private readonly memory: Memory;
  private readonly routines: ReadonlyMap<number, Region>;
  private readonly entryPoints = new Map<number, EntryPoint>();
  private readonly loops = new Map<number, number>();

  /** `routines` stand in for code that is not there to be translated, such as the ROM's. */
  constructor(memory: Memory, routines: ReadonlyMap<number, Region> = new Map()) {
    this.memory = memory;
    this.routines = routines;
    memory.onCodeChange = (): void => {
      this.entryPoints.clear();
      this.loops.clear();
    };
  }

  find(address: number): EntryPoint {
    return this.entryPoints.get(address) ?? this.add(address);
  }

  private add(address: number): EntryPoint {
    const routine = this.routines.get(address);
    const loopsBefore = this.loops.size;
    const { run, blocks } = routine
      ? { run: routine, blocks: [address] }
      : translate(this.memory, address, this.loops);
    // Older translations would run straight past the end of a loop that was not known then.
    if (this.loops.size > loopsBefore) this.entryPoints.clear();
    blocks.forEach((start, block) => {
      if (!this.entryPoints.has(start)) this.entryPoints.set(start, { run, block });
    });
    return { run, block: blocks.indexOf(address) };
  }
}
