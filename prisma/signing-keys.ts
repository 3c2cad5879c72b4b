import type { Database } from './database.js';

export interface StoredKey {
  id: string;
  /** Null for the CA's own keys. */
  organizationId: string | null;
  role: string;
  privateKey: Uint8Array;
  chain: Uint8Array[];
}

export class SigningKeys {
  constructor(private readonly db: Database) {}

  async newest(organizationId: string | null, role: string): Promise<StoredKey | null> {
    const row = await this.db.prisma.signingKey.findFirst({
      where: { organizationId, role },
      orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
    });
    return row && { ...row, privateKey: this.db.cipher.decrypt(row.privateKey, `signing-key/${row.id}`) };
  }

  /** An id that is taken keeps its key, so of two processes that make the same key, the first wins. */
  async add({ privateKey, chain, ...key }: StoredKey): Promise<void> {
    await this.db.prisma.signingKey.createMany({
      data: {
        ...key,
        privateKey: this.db.cipher.encrypt(privateKey, `signing-key/${key.id}`),
        chain: chain.map((certificate) => new Uint8Array(certificate)),
      },
      skipDuplicates: true,
    });
  }

  async remove(organizationId: string, role: string, exceptId?: string): Promise<void> {
    await this.db.prisma.signingKey.deleteMany({ where: { organizationId, role, id: { not: exceptId } } });
  }
}
