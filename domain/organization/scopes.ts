const areas = [
  'dossiers',
  'templates',
  'webhooks',
  'branding',
  'seal',
  'keys',
  'trust',
  'trust-settings',
  'identity-providers',
  'signers',
  'consents',
  'archives',
  'retention',
  'accounts',
] as const;

export type Area = (typeof areas)[number];

const registerAreas = ['guarantee-request', 'guarantee', 'amendment', 'release', 'claim', 'notification'] as const;

export type RegisterArea = (typeof registerAreas)[number];

/** The guarantee register's twelve, under the names that its callers know. */
export const registerScopes = registerAreas.flatMap((area) => [`${area}:view`, `${area}:manage`]);

export const scopes = [...areas.flatMap((area) => [`${area}:read`, `${area}:write`]), ...registerScopes];

/** A key with no list has every scope. Who may write may read. */
export const allows = (held: string[] | null, wanted: string): boolean =>
  held === null ||
  held.includes(wanted) ||
  held.includes(wanted.replace(/:read$/, ':write').replace(/:view$/, ':manage'));

/** No key may make, renew or revoke one that can do more than itself. */
export const encloses = (held: string[] | null, other: string[] | null): boolean =>
  held === null || (other?.every((scope) => allows(held, scope)) ?? false);
