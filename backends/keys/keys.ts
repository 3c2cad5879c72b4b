import type { Credential, Signer } from '../../trust/index.js';

export interface Seal {
  source: 'built-in' | 'own';
  signer: Signer;
}

export interface Keys {
  /** The built-in CA's root, as DER. */
  rootCertificate: Uint8Array;
  /** The organization's own seal if it has one, or else one from the built-in CA. */
  sealOf(organization: { id: string; name: string }): Promise<Seal>;
  /** A new key with a short-lived certificate in this person's name. It is stored nowhere. */
  signerFor(name: string): Promise<Signer>;
  /** Null goes back to the built-in seal. */
  setOwnSeal(organizationId: string, credential: Credential | null): Promise<void>;
}
