import { randomBytes } from 'node:crypto';
import type { EndpointAnswer } from '../../domain/approval/schemas.js';
import { plusSeconds } from '../../domain/time.js';
import type { Database } from '../database.js';

export interface ApprovalEndpoint {
  facts: EndpointAnswer;
  /** The present one and, for a while after a rotation, the one before. */
  keys: [Buffer, ...Buffer[]];
  secretId: string;
}

export class ApprovalEndpoints {
  constructor(private readonly db: Database) {}

  async find(organizationId: string): Promise<ApprovalEndpoint | null> {
    const row = await this.db.prisma.approvalEndpoint.findUnique({ where: { organizationId } });
    if (!row) return null;
    const { url, secret, secretId, oldSecret, oldSecretExpiresAt: until, createdAt } = row;
    const read = (stored: Uint8Array): Buffer => this.db.cipher.decrypt(stored, `approval/${organizationId}`);
    return {
      facts: { url, oldSecretExpiresAt: until?.toISOString() ?? null, createdAt: createdAt.toISOString() },
      keys: oldSecret && until && until > new Date() ? [read(secret), read(oldSecret)] : [read(secret)],
      secretId,
    };
  }

  /** One that is there already keeps its secret. */
  async set(organizationId: string, url: string, secretId: string): Promise<void> {
    const create = { organizationId, url, secretId, secret: this.newSecret(organizationId) };
    await this.db.prisma.approvalEndpoint.upsert({ where: { organizationId }, create, update: { url } });
  }

  /** The same `secretId` again changes nothing. */
  async rotate(organizationId: string, secretId: string, graceSeconds: number): Promise<void> {
    await this.db.prisma.$executeRaw`
      UPDATE "ApprovalEndpoint"
      SET "oldSecret" = secret, secret = ${this.newSecret(organizationId)}, "secretId" = ${secretId},
        "oldSecretExpiresAt" = ${plusSeconds(new Date().toISOString(), graceSeconds)}::timestamptz
      WHERE "organizationId" = ${organizationId}::uuid AND "secretId" <> ${secretId}`;
  }

  async delete(organizationId: string): Promise<void> {
    await this.db.prisma.approvalEndpoint.deleteMany({ where: { organizationId } });
  }

  private newSecret(organizationId: string): Uint8Array<ArrayBuffer> {
    return this.db.cipher.encrypt(randomBytes(32), `approval/${organizationId}`);
  }
}

export const approvalQueries = { approvalEndpoints: ApprovalEndpoints };
