import { noData } from '../cms/validation-data.js';
import type { Checked, Integrity } from '../validation/findings.js';

/** Why one signature or timestamp is not intact. It ends in a finding, and the rest of the file is still read. */
export class Fault extends Error {
  constructor(
    readonly integrity: Exclude<Integrity, 'intact'>,
    message: string,
  ) {
    super(message);
  }
}

export function attempt<T>(work: () => T): T | Fault {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}

export const unchecked = ({ integrity, message }: Fault): Checked => ({
  integrity,
  fault: message,
  certificate: null,
  algorithm: null,
  weaknesses: [],
  data: noData(),
});
