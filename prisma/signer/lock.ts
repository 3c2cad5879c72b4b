import { Refusal } from '../../domain/errors.js';
import type { Prisma, Signer } from '../generated/client.js';

export const erased = (): Refusal => new Refusal('erased', 'This signer has been deleted, with their personal data.');

/** Changes, erasure and the storing of images take turns on the signer's row. */
export async function lockSigner(tx: Prisma.TransactionClient, id: string): Promise<Signer> {
  await tx.$queryRaw`SELECT 1 FROM "Signer" WHERE id = ${id}::uuid FOR UPDATE`;
  return tx.signer.findUniqueOrThrow({ where: { id } });
}
