/** Each of these is stated in docs/consents.md. */
export const consentLimits = {
  contentBytes: 1024 * 1024,
  elements: 20_000,
  depth: 100,
  attributes: 100,
  fields: 200,
  valueLength: 10_000,
  payloadDepth: 10,
  payloadValues: 2000,
  /** Of the text that the PDF prints. The embedded files are always whole. */
  printedLength: 100_000,
} as const;
