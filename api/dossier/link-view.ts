import type { Request } from 'express';
import { linkStatus, showsFiles } from '../../domain/dossier/link.js';
import { presentLink } from '../../domain/dossier/present-link.js';
import type { SignerView } from '../../domain/dossier/signer-view.js';
import { Refusal } from '../../domain/errors.js';
import type { Link } from '../../prisma/links.js';
import type { Dependencies } from '../dependencies.js';
import type { Access } from '../http/route.js';

export interface OpenedLink extends Link {
  token: string;
}

export async function openLink({ records }: Dependencies, request: Request): Promise<OpenedLink | null> {
  const token = String(request.params.token);
  const link = await records.links.find(token);
  return link && { ...link, token };
}

export const linkHolder: Access<OpenedLink> = {
  security: [],
  async identify(request, dependencies) {
    const who = await openLink(dependencies, request);
    if (!who) throw new Refusal('not_found', 'This link is not known. Check that it was copied whole.');
    return { who, scope: `link/${who.inviteId}` };
  },
};

export async function viewOf({ records }: Dependencies, link: OpenedLink): Promise<SignerView> {
  const { dossier, inviteId, token } = link;
  const now = new Date().toISOString();
  const status = linkStatus(dossier, inviteId, now);
  const shown = showsFiles(status) ? dossier.round.files : [];
  const [organization, layout, uploads] = await Promise.all([
    records.organizations.find(dossier.organizationId),
    status === 'open' ? records.layouts.get(dossier.organizationId, dossier.round.layoutId) : [],
    records.uploads.find(
      dossier.organizationId,
      shown.map(({ id }) => id),
    ),
  ]);
  const files = shown.map(({ id, name }) => ({
    id,
    name,
    url: `/s/${token}/files/${id}`,
    password: uploads.get(id)?.password ?? null,
    pages: uploads.get(id)?.pages ?? [],
  }));
  return presentLink({ ...link, organizationName: organization?.name ?? '', layout, files }, now);
}
