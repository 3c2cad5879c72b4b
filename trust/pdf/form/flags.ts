/** Field flags, /Ff (ISO 32000-2, tables 227, 229, 231 and 233). */
export const FIELD = {
  readOnly: 1,
  required: 2,
  multiline: 1 << 12,
  password: 1 << 13,
  pushButton: 1 << 16,
  radio: 1 << 15,
  combo: 1 << 17,
  comb: 1 << 24,
};

/** Annotation flags, /F (table 167). */
export const ANNOTATION = { hidden: 2, print: 4, noView: 32, locked: 128 };
