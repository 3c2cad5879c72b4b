import type { Identified } from '../../domain/signer/identified.js';
import { approvalStands } from '../../domain/signer/state.js';
import type { Context } from '../context.js';

export interface Sought {
  signerId?: string | null;
  email?: string | null;
  phoneNumber?: string | null;
}

/** The signer with this id or, with none, this mail address or, with neither, this number, if identified as of now. */
export async function identifiedAs(
  { records }: Pick<Context, 'records'>,
  organizationId: string,
  { signerId, email, phoneNumber }: Sought,
): Promise<Identified | null> {
  const by = signerId ? { id: signerId } : email ? { email } : phoneNumber ? { phoneNumber } : null;
  return by && records.signers.identified(organizationId, by);
}

/** A later identification of the same data confirms this one, but stands in for none that was taken back. */
export async function stillHolds(
  context: Pick<Context, 'records'>,
  organizationId: string,
  { signerId, identificationId }: Identified,
): Promise<boolean> {
  const present = await identifiedAs(context, organizationId, { signerId });
  if (!present || present.identificationId === identificationId) return present !== null;
  const all = await context.records.identifications.ofSigner({ id: signerId, organizationId });
  return approvalStands(all, identificationId, present.identificationId);
}
