/** What every signature format shares. All of it but the sources is plain data, so it can cross a thread. */

export const digests = ['sha256', 'sha384', 'sha512'] as const;
export type Digest = (typeof digests)[number];

/** The key decides between RSA and ECDSA. */
export interface Algorithm {
  /** SHA-256 by default. */
  digest?: Digest | undefined;
  /** For an RSA key; PKCS#1 v1.5 by default. PSS uses MGF1 with the same digest, and a salt as long as the digest. */
  padding?: 'pkcs1' | 'pss' | undefined;
}

export const formats = ['pades', 'cades', 'xades'] as const;
export type Format = (typeof formats)[number];

export const packagings = ['enveloped', 'enveloping', 'detached'] as const;
export type Packaging = (typeof packagings)[number];

/** The ETSI baseline levels, lowest first. */
export const levels = ['B', 'T', 'LT', 'LTA'] as const;
export type Level = (typeof levels)[number];

export const reaches = (level: Level, wanted: Level): boolean => levels.indexOf(level) >= levels.indexOf(wanted);

/** DER. `ocsps` are whole OCSPResponse values. */
export interface ValidationData {
  certificates: Uint8Array[];
  crls: Uint8Array[];
  ocsps: Uint8Array[];
}

export interface Timestamper {
  /** An RFC 3161 token over this hash, with its certificates. Its imprint, nonce and signature have been checked. */
  stamp(hash: Uint8Array, digest: Digest): Promise<Uint8Array>;
  /** The bytes to keep for a token. A PDF needs the room before the signature exists. */
  tokenSize(): Promise<number>;
}

/**
 * Asked only about a certificate that leads to a trust anchor. Each method gives nothing when the certificate names no
 * such service, and throws a `TrustError` when it names one that gives no answer. The asker checks what comes back.
 */
export interface RevocationSource {
  /** `after` asks for an answer that is no older. */
  ocsp(certificate: Uint8Array, issuer: Uint8Array, after?: Date): Promise<Uint8Array | null>;
  crls(certificate: Uint8Array, issuer: Uint8Array, after?: Date): Promise<Uint8Array[]>;
}

/** A time in which a trusted list gave a service one status. */
export interface ServiceTerm {
  from: Date;
  until: Date | null;
  /** It issues certificates, or timestamps. */
  kind: 'ca' | 'tsa';
  qualified: boolean;
}

/** A DER certificate; or one from a trusted list, which is trusted only in its terms. */
export type TrustAnchor = Uint8Array | { certificate: Uint8Array; terms: ServiceTerm[] };

export interface TrustOptions {
  trustAnchors?: TrustAnchor[] | undefined;
  /** Issuers that a file may have left out. They are not trusted for being here. */
  intermediates?: Uint8Array[] | undefined;
  /** Left out, only data that the file holds is used. */
  revocation?: RevocationSource | undefined;
}

export interface LevelOptions extends TrustOptions {
  /** `B` by default. */
  level?: Level | undefined;
  /** Needed from `T` up. */
  timestamper?: Timestamper | undefined;
  /**
   * From `LT` up, goes on without revocation data that can never be had: the certificate names no source, or leads to no
   * trust anchor. A source that is away, or a revoked certificate, is still refused.
   */
  allowMissingRevocation?: boolean | undefined;
}

export interface SignaturePolicy {
  oid: string;
  /** Of the policy's document. */
  hash: Uint8Array;
  digest: Digest;
  url?: string | undefined;
}

/** What a signature says of itself, in any format. */
export interface Statement {
  /** The time that the signer claims. */
  time: Date;
  algorithm?: Algorithm | undefined;
  policy?: SignaturePolicy | undefined;
  name?: string | undefined;
  reason?: string | undefined;
  location?: string | undefined;
  /** The profile and version that it was made under, such as `invoices/3`. It is signed, and validation reports it. */
  profile?: string | undefined;
}

/** A signature that waits for its key, which is to sign `toBeSigned`. Each format adds what it needs to go on. */
export interface Draft {
  format: Format;
  toBeSigned: Uint8Array;
  algorithm: Algorithm;
  chain: Uint8Array[];
}
