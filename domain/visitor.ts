/** Whoever is at a link, as the evidence notes them. */
export interface Visitor {
  ip: string | null;
  userAgent: string | null;
}
