import type { Issued, NewKey, StoredKey } from '../domain/pki/register.js';
import type { Database } from './database.js';
import { Prisma } from './generated/client.js';
import { revocationOf, type RevocationColumns, rowOf } from './pki/issued-certificates.js';

type Row = Omit<StoredKey, 'handle' | 'revocation'> & RevocationColumns & { privateKey: Uint8Array };

/** The CA's own keys and the organizations' seals, each with what the register says of its certificate. */
export class SigningKeys {
  constructor(private readonly db: Database) {}

  private async select(rest: Prisma.Sql): Promise<StoredKey[]> {
    const rows = await this.db.prisma.$queryRaw<Row[]>`
      SELECT k.*, c."revokedAt", c.reason FROM "SigningKey" k LEFT JOIN "IssuedCertificate" c USING (serial) ${rest}`;
    return rows.map(({ privateKey, revokedAt, reason, ...key }) => ({
      ...key,
      handle: this.db.cipher.decrypt(privateKey, `signing-key/${key.id}`),
      revocation: revocationOf({ revokedAt, reason }),
    }));
  }

  /** Oldest first. */
  ofAuthority(): Promise<StoredKey[]> {
    return this.select(Prisma.sql`WHERE k."organizationId" IS NULL ORDER BY k."createdAt", k.id`);
  }

  /** Its own if it has one, or else its newest from the built-in CA. */
  async sealOf(organizationId: string): Promise<StoredKey | null> {
    const [key] = await this.select(Prisma.sql`
      WHERE k."organizationId" = ${organizationId}::uuid AND k.role IN ('own-seal', 'seal')
      ORDER BY k.role = 'own-seal' DESC, k."createdAt" DESC, k.id DESC LIMIT 1`);
    return key ?? null;
  }

  /** Some of the keys that were certified before there was a register. */
  unregistered(): Promise<StoredKey[]> {
    return this.select(Prisma.sql`WHERE k.serial IS NULL AND k.role IN ('issuing', 'seal') LIMIT 500`);
  }

  async register(keyId: string, issued: Issued): Promise<void> {
    const { prisma } = this.db;
    await prisma.$transaction([
      prisma.issuedCertificate.createMany({ data: rowOf(issued), skipDuplicates: true }),
      prisma.signingKey.updateMany({ where: { id: keyId }, data: { serial: issued.serial } }),
    ]);
  }

  /** An id that is taken keeps its key, so of two processes that make the same key, the first wins and hears true. */
  add({ handle, chain, ...key }: NewKey, issued?: Issued, replaces?: StoredKey | null): Promise<boolean> {
    return this.db.prisma.$transaction(async (transaction) => {
      const { count } = await transaction.signingKey.createMany({
        data: {
          ...key,
          privateKey: this.db.cipher.encrypt(handle, `signing-key/${key.id}`),
          chain: chain.map((certificate) => new Uint8Array(certificate)),
          serial: issued?.serial,
          // It is the newer of the two even if this process's clock is behind.
          createdAt: new Date(Math.max(Date.now(), (replaces?.createdAt.getTime() ?? 0) + 1)),
        },
        skipDuplicates: true,
      });
      if (count > 0 && issued) await transaction.issuedCertificate.createMany({ data: rowOf(issued) });
      return count > 0;
    });
  }

  async remove(organizationId: string, role: string, exceptId?: string): Promise<void> {
    await this.db.prisma.signingKey.deleteMany({ where: { organizationId, role, id: { not: exceptId } } });
  }
}
