import type { Prisma } from '../generated/client.js';

/** Until the transaction ends, nobody else changes this organization's keys or profiles. */
export async function lockSettings(tx: Prisma.TransactionClient, organizationId: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`trust/${organizationId}`}, 0))`;
}
