import { derivedId } from '../../domain/derived-id.js';
import type { Place } from '../../domain/paging.js';
import type { CertificateKind, Issued, Revocation, Standing } from '../../domain/pki/register.js';
import type { Database } from '../database.js';
import type { Prisma, IssuedCertificate as Row } from '../generated/client.js';
import { recordAtWork } from '../retention/needs.js';
import { newestFirst } from '../templates.js';

export type RevocationColumns = Pick<Row, 'revokedAt' | 'reason'>;

export interface Registered extends Issued, Standing, Place {}

export interface CertificateFilter {
  organizationId?: string | undefined;
  kind?: CertificateKind | undefined;
  revoked?: boolean | undefined;
}

export const revocationOf = ({ revokedAt, reason }: RevocationColumns): Revocation | null =>
  revokedAt && { at: revokedAt, reason: reason as Revocation['reason'] };

export const rowOf = (issued: Issued): Prisma.IssuedCertificateCreateManyInput => ({
  ...issued,
  id: derivedId(issued.serial, 'certificate'),
  certificate: new Uint8Array(issued.certificate),
});

const toRegistered = ({ revokedAt, reason, ...row }: Row): Registered => ({
  ...row,
  kind: row.kind as CertificateKind,
  createdAt: row.createdAt.toISOString(),
  revocation: revocationOf({ revokedAt, reason }),
});

export class IssuedCertificates {
  constructor(private readonly db: Database) {}

  async add(issued: Issued): Promise<void> {
    const { id, serial, issuerId, organizationId, kind, certificate } = rowOf(issued);
    // One statement, where Prisma's own would take a transaction: each advanced signature pays for it.
    await this.db.prisma.$executeRaw`
      INSERT INTO "IssuedCertificate" (id, serial, "issuerId", "organizationId", kind, certificate, "subjectId")
      VALUES (${id}::uuid, ${serial}, ${issuerId}::uuid, ${organizationId}::uuid, ${kind}, ${certificate},
        ${recordAtWork()}::uuid)
      ON CONFLICT DO NOTHING`;
  }

  private async standings(where: Prisma.IssuedCertificateWhereInput): Promise<Standing[]> {
    const select = { serial: true, issuerId: true, revokedAt: true, reason: true } as const;
    const rows = await this.db.prisma.issuedCertificate.findMany({ where, select });
    return rows.map((row) => ({ serial: row.serial, issuerId: row.issuerId, revocation: revocationOf(row) }));
  }

  standingOf(serials: string[]): Promise<Standing[]> {
    return this.standings({ serial: { in: serials } });
  }

  revokedBy(issuerId: string): Promise<Standing[]> {
    return this.standings({ issuerId, revokedAt: { not: null } });
  }

  /** With no organization, any. */
  async find(serial: string, organizationId?: string): Promise<Registered | null> {
    const row = await this.db.prisma.issuedCertificate.findUnique({ where: { serial, organizationId } });
    return row && toRegistered(row);
  }

  async list(filter: CertificateFilter, count: number, after?: Place): Promise<Registered[]> {
    const { organizationId, kind, revoked } = filter;
    const page = newestFirst(organizationId ?? '', count, after);
    const revokedAt = revoked === undefined ? undefined : revoked ? { not: null } : null;
    const where = { ...page.where, organizationId, kind, revokedAt };
    return (await this.db.prisma.issuedCertificate.findMany({ ...page, where })).map(toRegistered);
  }

  /** The first revocation stands. */
  async revoke(serial: string, { at, reason }: Revocation): Promise<void> {
    const data = { revokedAt: at, reason };
    await this.db.prisma.issuedCertificate.updateMany({ where: { serial, revokedAt: null }, data });
  }
}
