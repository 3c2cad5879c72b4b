/** Names for the usual sets of scopes. A key keeps its role, and so gains what a later release adds to it. */
import { type Area, registerScopes } from './scopes.js';

export const keyRoles = ['admin', 'sender', 'reader'] as const;
export type KeyRole = (typeof keyRoles)[number];

// Neither sees settings that hold addresses or secrets, nor people's identity documents.
const READ: Area[] = ['dossiers', 'templates', 'branding', 'seal', 'trust', 'consents', 'archives', 'accounts'];
const SENT: Area[] = ['dossiers', 'templates', 'consents', 'accounts'];

const reader = [...READ.map((area) => `${area}:read`), ...registerScopes.filter((scope) => scope.endsWith(':view'))];

/** Null: all. */
export const SCOPES_OF: Record<KeyRole, string[] | null> = {
  admin: null,
  sender: [...reader, ...SENT.map((area) => `${area}:write`)],
  reader,
};
