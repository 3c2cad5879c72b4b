import type { Credential, HashSigner, Signer } from '../../trust/signer.js';
import type { NamePart } from '../../trust/x509/names.js';
import type { KeyStore } from './key-store.js';

export interface KeyStores {
  local: KeyStore;
  /** Null where the operator has set none up. */
  pkcs11: KeyStore | null;
}

export interface Seal {
  source: 'built-in' | 'own';
  signer: HashSigner;
}

export interface Keys {
  /** The organization's own seal if it has one, or else one from the built-in CA. */
  sealOf(organization: { id: string; name: string }): Promise<Seal>;
  /** A new key with a short-lived certificate in this person's name and `identifier`. The key is stored nowhere. */
  signerFor(name: string, organizationId?: string, identifier?: string): Promise<HashSigner>;
  /** Has the built-in CA certify a key, and gives its chain. The subject's `O` is the organization's name. */
  certify(
    organization: { id: string; name: string },
    key: { publicKey: Uint8Array; subject: readonly NamePart[] },
  ): Promise<Uint8Array[]>;
  /** Refuses a certificate that the built-in CA has revoked. */
  assertNotRevoked(chain: Signer['chain']): Promise<void>;
  /** Null goes back to the built-in seal. */
  setOwnSeal(organizationId: string, credential: Credential | null): Promise<void>;
}
