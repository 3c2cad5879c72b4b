/** What the built-in CA keeps: its keys, every certificate that it has issued, and its CRLs. */

export const authorityRoles = ['root', 'issuing', 'tsa'] as const;
export type AuthorityRole = (typeof authorityRoles)[number];

export const certificateKinds = ['issuing', 'tsa', 'seal', 'signer', 'enrolled'] as const;
export type CertificateKind = (typeof certificateKinds)[number];

/** RFC 5280's names. */
export const revocationReasons = [
  'unspecified',
  'keyCompromise',
  'cACompromise',
  'affiliationChanged',
  'superseded',
  'cessationOfOperation',
  'privilegeWithdrawn',
] as const;

export interface Revocation {
  at: Date;
  reason: (typeof revocationReasons)[number];
}

export interface Issued {
  /** In lowercase hex. */
  serial: string;
  /** The id of the key that signed it. */
  issuerId: string;
  organizationId: string | null;
  kind: CertificateKind;
  certificate: Uint8Array;
}

export interface Standing extends Pick<Issued, 'serial' | 'issuerId'> {
  revocation: Revocation | null;
}

export type KeyStoreName = 'local' | 'pkcs11';

export interface NewKey {
  id: string;
  /** Null for the CA's own keys. */
  organizationId: string | null;
  role: AuthorityRole | 'seal' | 'own-seal';
  store: KeyStoreName;
  /** In the local store, the key itself. */
  handle: Uint8Array;
  chain: Uint8Array[];
}

export interface StoredKey extends NewKey {
  createdAt: Date;
  /** Null where the register has no row for it. */
  serial: string | null;
  revocation: Revocation | null;
}

export interface StoredCrl {
  number: number;
  /** How many certificates it names. */
  entries: number;
  thisUpdate: Date;
  der: Uint8Array;
}
