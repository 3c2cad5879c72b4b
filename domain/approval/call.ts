/** What the organization's endpoint is asked, and how its answer is read. */
import { z } from 'zod';
import { factsOf } from '../assurance/ways.js';
import { fileNameOf } from '../dossier/files.js';
import type { Approval, Dossier, Signing } from '../dossier/state.js';
import { inviteeNamed } from '../dossier/turn.js';

export const approvalLimits = { answerSeconds: 10, answerBytes: 16_384, reasonLength: 500 } as const;

/** `waive`: the organization has removed its endpoint since the consent. */
export interface Verdict {
  decision: 'allow' | 'deny' | 'waive';
  reason: string | null;
}

/** The same text at each attempt: nothing in it can change while the consent waits. */
export function questionOf(dossier: Dossier, { inviteeId, at }: Signing, approval: Approval): string {
  const { id, name, reference, metadata, signatureLevel, round } = dossier;
  const invitee = inviteeNamed(dossier, inviteeId);
  const { locale, identified = null, delegatedBy } = invitee;
  const { authentication, ip, userAgent } = approval;
  return JSON.stringify({
    type: 'signature.requested',
    timestamp: at,
    data: {
      dossierId: id,
      name,
      reference,
      metadata,
      signatureLevel,
      round: round.number,
      signer: { inviteeId, ...factsOf(invitee), locale, identified, delegatedBy },
      authentication: { ...authentication, ip, userAgent },
      files: round.files.map((file) => ({ id: file.id, name: fileNameOf(file, false), hash: file.hash })),
    },
  });
}

const answer = z.object({ decision: z.enum(['allow', 'deny']), reason: z.string().nullish() });

/** A clear decision stands, however untidy its reason. */
function tidy(reason: string): string | null {
  const letters = Array.from(reason.replaceAll(/[\s\p{Cc}\p{Cs}\p{Bidi_Control}]+/gu, ' ').trim());
  const { reasonLength: most } = approvalLimits;
  return (letters.length > most ? [...letters.slice(0, most - 1), '…'] : letters).join('') || null;
}

/** Null for whatever is no clear decision. */
export function verdictIn(body: Uint8Array): Verdict | null {
  try {
    const { decision, reason } = answer.parse(JSON.parse(new TextDecoder().decode(body)));
    return { decision, reason: tidy(reason ?? '') };
  } catch {
    return null;
  }
}
