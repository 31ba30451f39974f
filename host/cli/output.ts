/** Results go to standard output; progress and warnings to standard error. */

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

export function warn(message: string): void {
  console.error(`Warning: ${message}`);
}

/** Lays out rows under a header. A column whose cells all begin like numbers is aligned to the right. */
export function formatTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const columns = header.map((title, i) => ({
    width: rows.reduce((width, row) => Math.max(width, row[i].length), title.length),
    numeric: rows.every((row) => /^([-+]?\d|-?$)/.test(row[i])),
  }));
  const line = (row: readonly string[]): string =>
    columns
      .map(({ width, numeric }, i) => (numeric ? row[i].padStart(width) : row[i].padEnd(width)))
      .join('  ')
      .trimEnd();
  return [header, ...rows].map(line).join('\n');
}

export interface Progress {
  /** Takes the share of the work done, from 0 to 1. */
  update(fraction: number): void;
  done(): void;
}

/** Shows how far long work has come: in place on a terminal, a line now and then in a log. Short work shows nothing. */
export function progress(label: string): Progress {
  const terminal = process.stderr.isTTY;
  let dueMs = performance.now() + (terminal ? 300 : 2000);
  return {
    update(fraction) {
      if (performance.now() < dueMs) return;
      dueMs = performance.now() + (terminal ? 100 : 5000);
      const text = `${label} ${Math.min(100, Math.floor(100 * fraction))} %`;
      process.stderr.write(terminal ? `\r\x1b[K${text}` : `${text}\n`);
    },
    done() {
      if (terminal) process.stderr.write('\r\x1b[K');
    },
  };
}
