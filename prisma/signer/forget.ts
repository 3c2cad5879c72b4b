import type { Prisma } from '../generated/client.js';
import { lockSigner } from './lock.js';

const NOBODY = { email: null, emailKey: null, phoneNumber: null, dateOfBirth: null, locale: null, reference: null };

/** Call it with the signer's row locked. */
export async function eraseSigner(tx: Prisma.TransactionClient, id: string): Promise<Date> {
  const erasedAt = new Date();
  await tx.signer.update({ where: { id }, data: { ...NOBODY, name: '', erasedAt } });
  await tx.identificationPart.deleteMany({ where: { signerId: id } });
  return erasedAt;
}

/**
 * For an identification whose row is about to go. With their last one goes a signer who has not been changed since,
 * and it then gives their id.
 */
export async function forgetIdentification(tx: Prisma.TransactionClient, id: string): Promise<string | null> {
  const going = await tx.identification.findUnique({ where: { id }, omit: { snapshot: true } });
  if (!going) return null;
  const { signerId, edition, decidedAt, endedAt } = going;
  const signer = await lockSigner(tx, signerId);
  await tx.identificationPart.deleteMany({ where: { identificationId: id } });
  // An approval that this one outweighed must not come back into force.
  if (decidedAt && going.state !== 'approved') {
    const outweighed = { signerId, edition, decidedAt: { lt: decidedAt } };
    await tx.identification.updateMany({ where: outweighed, data: { decidedAt: null } });
  }
  const others = await tx.identification.count({ where: { signerId, id: { not: id } } });
  // One that is just being started has its parts before it has its row.
  const starting = await tx.identificationPart.count({ where: { signerId } });
  if (others + starting > 0 || signer.erasedAt || !endedAt || signer.updatedAt > endedAt) return null;
  await eraseSigner(tx, signerId);
  return signerId;
}
