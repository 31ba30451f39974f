import type { Fault } from '../console.ts';

export interface Failure extends Error {
  fault?: Fault;
}

/** Throws an error that `status()` can name. */
export function fail(fault: Fault, detail: string): never {
  const error: Failure = new Error(detail);
  error.fault = fault;
  throw error;
}
