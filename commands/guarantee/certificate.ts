import { Refusal } from '../../domain/errors.js';
import { certify } from '../../domain/evidence/certified.js';
import type { Guarantee } from '../../domain/guarantee/state.js';
import { TrustError } from '../../trust/index.js';
import type { Context } from '../context.js';
import { renderSealed } from '../evidence/render-sealed.js';
import { certificateReport } from './certificate-report.js';

/** No dossier's file is signed with this reason, so none can pass for a certificate. */
const REASON = 'Seals this certificate of authenticity';

/** Made anew each time, since it says how the guarantee stands now. */
export async function makeCertificate(context: Context, guarantee: Guarantee): Promise<Uint8Array> {
  const { records, publicUrl } = context;
  if (guarantee.issuedAt === null) {
    throw new Refusal('wrong_state', 'The guarantee is not issued yet. Ask for its certificate once it is ISSUED.');
  }
  const time = new Date();
  const [papers, events, guarantor] = await Promise.all([
    records.guarantees.papersOf(guarantee),
    records.events.of(guarantee),
    records.organizations.find(guarantee.organizationId),
  ]);
  if (!guarantor) throw new Error(`The guarantor of guarantee ${guarantee.id} is not on record`);
  const report = certificateReport(certify(guarantee, papers, events, time.toISOString()), publicUrl);
  const { bytes } = await renderSealed(context, guarantor, report, REASON, time).catch((error: unknown) => {
    if (!(error instanceof TrustError) || error.code.endsWith('_unavailable')) throw error;
    const cure = 'The guarantor sets it with PUT /sign/v1/seal.';
    throw new Refusal('seal_unusable', `The guarantor's seal cannot sign. ${error.message} ${cure}`);
  });
  return bytes;
}
