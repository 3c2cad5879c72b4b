import { DEFAULT_POLICY, type Policy } from '../../domain/retention/rules.js';
import type { Database } from '../database.js';
import type { Prisma, RetentionPolicy as Row } from '../generated/client.js';

const numberOf = (seconds: bigint | null): number | null => (seconds === null ? null : Number(seconds));

const toPolicy = (row: Row | null | undefined): Policy =>
  row
    ? { periodSeconds: numberOf(row.periodSeconds), unusedUploadSeconds: numberOf(row.unusedUploadSeconds) }
    : DEFAULT_POLICY;

export class RetentionPolicies {
  constructor(private readonly db: Database) {}

  of(organizationId: string): Promise<Policy> {
    return policyOf(this.db.prisma, organizationId);
  }

  async set(organizationId: string, policy: Policy): Promise<void> {
    const { prisma } = this.db;
    const create = { organizationId, ...policy };
    await prisma.$transaction([
      prisma.retentionPolicy.upsert({ where: { organizationId }, create, update: policy }),
      // Uploads that the old policy gave up, and that are still there, are judged anew.
      prisma.$executeRaw`
        DELETE FROM "Discard" USING "Upload" u
        WHERE holder = ${organizationId}::uuid AND u."organizationId" = holder AND thing = u.id::text`,
    ]);
  }

  /** Of every organization. */
  async all(): Promise<Map<string, Policy>> {
    const { organization, retentionPolicy } = this.db.prisma;
    const organizations = await organization.findMany({ select: { id: true } });
    const rows = new Map((await retentionPolicy.findMany()).map((row) => [row.organizationId, row]));
    return new Map(organizations.map(({ id }) => [id, toPolicy(rows.get(id))]));
  }
}

export const policyOf = async (tx: Prisma.TransactionClient, organizationId: string): Promise<Policy> =>
  toPolicy(await tx.retentionPolicy.findUnique({ where: { organizationId } }));
