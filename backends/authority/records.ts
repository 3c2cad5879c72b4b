import type { Issued, NewKey, Revocation, Standing, StoredCrl, StoredKey } from '../../domain/pki/register.js';

/** What the built-in CA asks of the database. */
export interface AuthorityRecords {
  signingKeys: {
    /** Oldest first. */
    ofAuthority(): Promise<StoredKey[]>;
    sealOf(organizationId: string): Promise<StoredKey | null>;
    unregistered(): Promise<StoredKey[]>;
    register(keyId: string, issued: Issued): Promise<void>;
    /** Keeps the first of two keys with one id, and says whether this was it. */
    add(key: NewKey, issued?: Issued, replaces?: StoredKey | null): Promise<boolean>;
    remove(organizationId: string, role: NewKey['role'], exceptId?: string): Promise<void>;
  };
  issuedCertificates: {
    add(issued: Issued): Promise<void>;
    standingOf(serials: string[]): Promise<Standing[]>;
    revokedBy(issuerId: string): Promise<Standing[]>;
    revoke(serial: string, revocation: Revocation): Promise<void>;
  };
  revocationLists: {
    newest(issuerId: string): Promise<(StoredCrl & { isComplete: boolean }) | null>;
    publish(issuerId: string, crl: StoredCrl): Promise<boolean>;
  };
}
