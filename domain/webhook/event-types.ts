import { closest, distance } from 'fastest-levenshtein';

const NAMES = {
  dossier:
    'draft updated prepared pending extended returned resubmitted completed declined expired cancelled timestampRenewed stamped erased',
  invite: 'created revoked expired',
  invitee: `added corrected delegated invited reminded undeliverable viewed codeSent codeWrong identityMismatch authenticated blocked
    unblocked approved declined returned signed consented signingFailed providerCodeRequested credentialChanged
    allowed denied approvalWaived identified identificationDropped`,
  key: 'expiring expired',
  identification:
    'created submitted returned approved rejected expired cancelled reviewLinkCreated referred imagesDeleted dataErased erased',
  consent: 'created viewed given declined expired cancelled completed timestampRenewed erased',
  proof: 'submitted confirmed abandoned',
  archive: 'erased completed',
};

export const eventTypes = Object.entries(NAMES).flatMap(([group, names]) =>
  names.split(/\s+/).map((name) => `${group}.${name}`),
);

export const eventPatterns = ['*', ...Object.keys(NAMES).map((group) => `${group}.*`), ...eventTypes];

export const matches = (patterns: string[], type: string): boolean =>
  patterns.some((pattern) => (pattern.endsWith('*') ? type.startsWith(pattern.slice(0, -1)) : pattern === type));

export function faultOfPattern(given: string): string {
  const spelling = given.toLowerCase().slice(0, 100);
  const meant =
    eventPatterns.find((pattern) => pattern === `${spelling}.*` || pattern.endsWith(`.${spelling}`)) ??
    closest(spelling, eventPatterns);
  const isNear = meant.includes(spelling) || distance(spelling, meant) <= meant.length / 2;
  return `Is not an event type${isNear ? `: did you mean "${meant}"?` : `. Use one of: ${eventPatterns.join(', ')}.`}`;
}
