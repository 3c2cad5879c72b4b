import { prepareStatus } from '../../domain/prepare/link.js';
import type { OpenDraft, PrepareView } from '../../domain/prepare/schemas.js';
import type { Dependencies } from '../dependencies.js';
import { type DossierLink, holderOfLink } from '../dossier/link-access.js';
import type { Access } from '../http/route.js';

export const preparer: Access<DossierLink> = holderOfLink('prepare');

export const statusOf = ({ dossier, id }: DossierLink): PrepareView['status'] =>
  prepareStatus(dossier, id, new Date().toISOString());

export async function prepareViewOf({ records }: Dependencies, link: DossierLink): Promise<PrepareView> {
  const { organizationId, preparation } = link.dossier;
  const status = statusOf(link);
  const organization = await records.organizations.find(organizationId);
  return {
    status,
    organization: { name: organization?.name ?? '' },
    returnUrl: status === 'done' && preparation ? preparation.returnUrl : null,
    draft: status === 'open' && preparation ? await draftOf(records, link, preparation.expiresAt) : null,
  };
}

async function draftOf(records: Dependencies['records'], link: DossierLink, expiresAt: string): Promise<OpenDraft> {
  const { organizationId, name, timeZone, round, invitees } = link.dossier;
  const fileIds = round.files.map(({ id }) => id);
  const layout = await records.layouts.get(organizationId, round.layoutId);
  const uploads = await records.uploads.find(organizationId, fileIds);
  return {
    name,
    timeZone,
    expiresAt,
    files: round.files
      .filter(({ format }) => !format)
      .map((file) => {
        const { password = null, pages = [] } = uploads.get(file.id) ?? {};
        return { id: file.id, name: file.name, url: `${link.path}/files/${file.id}`, password, pages };
      }),
    invitees: invitees.map((invitee) => ({
      id: invitee.id,
      name: invitee.name,
      readOnly: invitee.readOnly,
      fields: layout
        .filter(({ inviteeId }) => inviteeId === invitee.id)
        .map(({ id, request, adopted: { label, options, defaultValue } = {}, boxes }) => ({
          id,
          request,
          fromPdf: { label, options, defaultValue },
          boxes,
        })),
    })),
  };
}
