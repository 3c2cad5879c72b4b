import type { Identified } from '../../domain/signer/identified.js';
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
