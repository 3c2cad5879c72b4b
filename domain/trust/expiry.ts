import { type Instant, secondsBetween } from '../time.js';
import { trustLimits } from './limits.js';

export interface Warning {
  /** The nearest threshold that has been passed, in days. 0 once the certificate has expired. */
  threshold: number;
  daysLeft: number;
}

export function warningFor(notAfter: Instant, now: Instant): Warning | null {
  const days = secondsBetween(now, notAfter) / 86_400;
  const threshold = trustLimits.warningDays.find((limit) => days <= limit);
  return threshold === undefined ? null : { threshold, daysLeft: Math.max(Math.floor(days), 0) };
}
