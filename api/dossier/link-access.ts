import type { Dossier } from '../../domain/dossier/state.js';
import type { Link, Purpose } from '../../prisma/links.js';
import type { Access } from '../http/route.js';
import { holderOf } from '../link-access.js';

export interface DossierLink extends Link {
  dossier: Dossier;
}

export const holderOfLink = (purpose: Purpose): Access<DossierLink> =>
  holderOf(purpose, async (records, link) => {
    const dossier = await records.dossiers.find(link.subject);
    return dossier && { ...link, dossier };
  });
