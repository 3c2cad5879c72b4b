import { TrustError } from '../../errors.js';

export const MAX_NESTING = 100;
/** The most objects that a file may number (ISO 32000-1, annex C). */
export const MAX_OBJECT_NUMBER = 8_388_607;

const ALLOWANCES = {
  objects: 1_000_000,
  values: 2_000_000,
  'bytes to search': 500_000_000,
  'inflated bytes': 128_000_000,
  'fields to draw': 20_000,
  'characters to draw': 200_000,
};
type Resource = keyof typeof ALLOWANCES;

const CURE = 'Open it in a PDF viewer, save or print it as a new PDF, and use that.';

export const damaged = (cause: string): TrustError =>
  new TrustError('pdf_damaged', `The PDF is damaged: ${cause}. ${CURE}`);

export const tooComplex = (cause: string): TrustError =>
  new TrustError('pdf_too_complex', `The PDF is too complex: ${cause}. ${CURE}`);

export const isDamage = (error: unknown): boolean => error instanceof TrustError && error.code === 'pdf_damaged';

/** Gives nothing where the part that is read is damaged. */
export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}

/** Bounds the work that one file can cause, however its parts point at each other. */
export class Budget {
  private readonly spent: Partial<Record<Resource, number>> = {};

  constructor(private readonly scale: number) {}

  left(resource: Resource): number {
    return ALLOWANCES[resource] * this.scale - (this.spent[resource] ?? 0);
  }

  spend(resource: Resource, amount: number): void {
    this.spent[resource] = (this.spent[resource] ?? 0) + amount;
    if (this.left(resource) >= 0) return;
    const allowance = (ALLOWANCES[resource] * this.scale).toLocaleString('en');
    throw tooComplex(`it has more than ${allowance} ${resource}`);
  }
}
