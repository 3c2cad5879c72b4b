/** A key that signs, wherever it lives. */
export interface Signer {
  /** DER certificates, the signer's own first. */
  readonly chain: readonly Uint8Array[];
  /** Signs the SHA-256 of `data`: PKCS#1 v1.5 for an RSA key, a DER-encoded signature for ECDSA. */
  sign(data: Uint8Array): Promise<Uint8Array>;
}

/** A private key (PKCS#8 DER) with its DER certificates, its own first. */
export interface Credential {
  privateKey: Uint8Array;
  chain: Uint8Array[];
}
