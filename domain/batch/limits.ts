/** Each of these is stated in docs/batches.md. */
export const batchLimits = {
  fileBytes: 10 * 1024 * 1024,
  rows: 10_000,
  /** With the blank ones. */
  lastRow: 50_000,
  headerRow: 100,
  columns: 500,
  rowBytes: 128 * 1024,
  faultsPerRow: 5,
  running: 10,
} as const;
