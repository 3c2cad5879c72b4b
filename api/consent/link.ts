import { paperOf } from '../../commands/consent/papers.js';
import type { Context } from '../../commands/context.js';
import { onwardUrlOf, presentCommon } from '../../domain/consent/present.js';
import type { ConsentView } from '../../domain/consent/schemas.js';
import type { Consent, ConsentState } from '../../domain/consent/state.js';
import { derivedId } from '../../domain/derived-id.js';
import type { Access } from '../http/route.js';
import { holderOf } from '../link-access.js';

export interface Holder {
  consent: Consent;
  path: string;
}

/** The document has a link of its own, which only reads. So its frame never holds the token that answers. */
export const holderOfLink = (purpose: 'consent' | 'shown'): Access<Holder> =>
  holderOf(purpose, async (records, { subject, path }) => {
    const consent = await records.consents.find(subject);
    return consent && { consent, path };
  });

export const isShown = (state: ConsentState): boolean => ['pending', 'given', 'completed'].includes(state);

export async function viewOf({ records, files, publicUrl }: Context, { consent, path }: Holder): Promise<ConsentView> {
  const common = presentCommon(consent, new Date().toISOString());
  const { statement, fields } = await paperOf(files, consent);
  const shown = isShown(common.state) && (await records.links.pathOf(consent, 'shown', derivedId(consent.id, 'shown')));
  return {
    ...common,
    organization: (await records.organizations.find(consent.organizationId))?.name ?? '',
    signer: { name: consent.signer.name },
    statement,
    fields: shown ? fields : [],
    shownUrl: shown ? publicUrl + shown : null,
    recordUrl: consent.answer?.submitted ? `${publicUrl}${path}/record` : null,
    redirectUrl: onwardUrlOf(consent),
  };
}
