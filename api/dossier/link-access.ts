/** Access by a link's token, for people who have no key. */
import type { Request } from 'express';
import type { Visitor } from '../../domain/dossier/commands.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { Refusal } from '../../domain/errors.js';
import { sha256 } from '../../domain/sha256.js';
import type { Link, Purpose } from '../../prisma/links.js';
import type { Access } from '../http/route.js';

export interface DossierLink extends Link {
  dossier: Dossier;
}

export const holderOfLink = (purpose: Purpose): Access<DossierLink> => ({
  security: [],
  async identify(request, { records, rateLimits }) {
    const link = await records.links.find(purpose, String(request.params.token));
    const dossier = link && (await records.dossiers.find(link.subject));
    if (!link || !dossier) throw new Refusal('not_found', 'This link is not known. Check that it was copied whole.');
    return {
      who: { ...link, dossier },
      // What was answered to a session is not for whoever has only the link.
      scope: `link/${link.id}/${sha256(request.get('Authorization') ?? '')}`,
      rate: { of: `link/${link.id}`, perMinute: rateLimits.link },
    };
  },
});

export function visitorOf(request: Request): Visitor {
  const ip = request.ip?.replace(/^::ffff:(?=\d+\.)/, '').slice(0, 64) ?? null;
  return { ip, userAgent: request.get('User-Agent')?.slice(0, 300) ?? null };
}
