import { completeDesign, MIN_PHON } from '../../../filters/design.ts';
import type { Level } from '../../../filters/table.ts';
import type { Settings } from '../../settings/settings.ts';
import type { Designed } from '../jobs.ts';
import { fileKey, type Sources } from '../sources.ts';
import { showError } from './dom.ts';
import { runJob } from './run-job.ts';

/** The page's one state: the sources, and what has been designed from them. */
export class Project {
  settings: Settings;
  designed: Designed | undefined;
  readonly #files: Map<string, string>;
  readonly #listeners: (() => void)[] = [];
  #filesOpened = 0;
  #designedKey = '';
  #designing = false;

  constructor({ settings, files }: Sources) {
    this.settings = settings;
    this.#files = new Map(files);
  }

  get sources(): Sources {
    const { eq, eqTarget, board } = this.settings;
    const named = [eq, eqTarget, board].map((path) => path && fileKey(path));
    return { settings: this.settings, files: [...this.#files].filter(([key]) => named.includes(key)) };
  }

  /** Whether `designed` lags behind the settings. */
  get stale(): boolean {
    return this.#key() !== this.#designedKey;
  }

  /** The table's entry nearest to the set level. */
  levelIn({ table }: Designed): Level {
    return table.levels[Math.round(this.settings.level) - MIN_PHON];
  }

  onChange(listener: () => void): void {
    this.#listeners.push(listener);
  }

  /** Keeps a file's text for the settings to name. */
  addFile(name: string, text: string): void {
    this.#files.set(fileKey(name), text);
    this.#filesOpened++;
  }

  change(changes: Partial<Settings>): void {
    this.settings = { ...this.settings, ...changes };
    if (!this.#designing) this.#design().catch(showError);
    this.#announce();
  }

  #announce(): void {
    for (const listener of this.#listeners) listener();
  }

  #key(): string {
    const { eq, eqTarget } = this.settings;
    return JSON.stringify([completeDesign(this.settings), eq, eqTarget, this.#filesOpened]);
  }

  /** Changes that come while the server is busy are taken together. After a failure, the next change tries again. */
  async #design(): Promise<void> {
    this.#designing = true;
    try {
      while (this.stale) {
        const key = this.#key();
        this.designed = await runJob('design', this.sources);
        this.#designedKey = key;
        this.#announce();
      }
    } finally {
      this.#designing = false;
    }
  }
}
