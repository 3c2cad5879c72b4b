import { offerOf } from '../../commands/dossier/assurance.js';
import { passOf } from '../../commands/dossier/resume.js';
import { submit } from '../../commands/dossier/submit.js';
import type { Signer, SignerCommand } from '../../domain/dossier/commands.js';
import { linkStatus, showsFiles } from '../../domain/dossier/link.js';
import { presentLink } from '../../domain/dossier/present-link.js';
import type { SignerView } from '../../domain/dossier/signer-view.js';
import type { Dependencies } from '../dependencies.js';
import type { Access, Call } from '../http/route.js';
import { sessionOf, visitorOf } from '../link-access.js';
import { type DossierLink, holderOfLink } from './link-access.js';

export type LinkCall<Body = unknown> = Call<DossierLink, unknown, Body>;

export const linkHolder: Access<DossierLink> = holderOfLink('invite');

export const signerOf = ({ who, request }: Pick<LinkCall, 'who' | 'request'>): Signer => ({
  inviteId: who.id,
  session: sessionOf(request),
  ...visitorOf(request),
});

export async function viewOf(call: Dependencies & Pick<LinkCall, 'who' | 'request'>): Promise<SignerView> {
  const { dossier, path } = call.who;
  const { records } = call;
  const signer = signerOf(call);
  const { inviteId, session } = signer;
  const now = new Date().toISOString();
  const status = linkStatus(dossier, inviteId, now);
  const shown = showsFiles(status) ? dossier.round.files : [];
  const [offer, organization, layout, uploads] = await Promise.all([
    offerOf(call, dossier.organizationId, dossier.invitees),
    records.organizations.find(dossier.organizationId),
    status === 'open' ? records.layouts.get(dossier.organizationId, dossier.round.layoutId) : [],
    records.uploads.find(
      dossier.organizationId,
      shown.map(({ id }) => id),
    ),
  ]);
  const pass = passOf(call, dossier, signer, now);
  return presentLink(
    { dossier, inviteId, session, path, organizationName: organization?.name ?? '', layout, uploads, offer, pass },
    now,
  );
}

/** Submits a signer's command, and gives what their link then shows. */
export async function act(call: LinkCall, command: SignerCommand, store?: () => Promise<unknown>): Promise<SignerView> {
  return viewOf({ ...call, who: { ...call.who, dossier: await submit(call, call.who.dossier, command, store) } });
}
