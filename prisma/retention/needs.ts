import type { Prisma } from '../generated/client.js';

/** Notes that a record needs these stored files, by hash, or these uploads, by id. A repeat changes nothing. */
export async function keepFiles(tx: Prisma.TransactionClient, holder: string, things: string[]): Promise<void> {
  if (things.length === 0) return;
  const data = [...new Set(things)].toSorted().map((thing) => ({ thing, holder }));
  await tx.need.createMany({ data, skipDuplicates: true });
}
