const areas = ['dossiers', 'templates', 'webhooks', 'branding', 'seal', 'keys'] as const;

export type Area = (typeof areas)[number];
export type Scope = `${Area}:${'read' | 'write'}`;

export const scopes = areas.flatMap((area): Scope[] => [`${area}:read`, `${area}:write`]);

/** A key with no list has every scope. Who may write may read. */
export const allows = (held: string[] | null, wanted: string): boolean =>
  held === null || held.includes(wanted) || held.includes(wanted.replace(/:read$/, ':write'));

/** No key may make, renew or revoke one that can do more than itself. */
export const encloses = (held: string[] | null, other: string[] | null): boolean =>
  held === null || (other?.every((scope) => allows(held, scope)) ?? false);
