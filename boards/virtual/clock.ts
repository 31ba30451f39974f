interface Appointment {
  readonly timeUs: number;
  readonly action: () => void;
}

/** The board's own time, in microseconds, and what is due to happen in it. */
export class Clock {
  nowUs = 0;
  /** Latest first. */
  private readonly appointments: Appointment[] = [];

  get nextUs(): number {
    const { appointments } = this;
    return appointments.length > 0 ? appointments[appointments.length - 1].timeUs : Infinity;
  }

  at(timeUs: number, action: () => void): void {
    let index = this.appointments.length;
    while (index > 0 && this.appointments[index - 1].timeUs <= timeUs) index--;
    this.appointments.splice(index, 0, { timeUs, action });
  }

  runNext(): void {
    this.appointments.pop()?.action();
  }
}

/**
 * Work that takes time. It yields the microseconds of processor time that it has just used, or a moment until
 * which it has nothing to do. A power cut simply never resumes it.
 */
export type Task<Result = void> = Generator<number | { readonly idleUntilUs: number }, Result, void>;
