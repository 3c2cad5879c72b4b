/** What a signer's link does with their provider. No PIN or code gets past this file but encrypted. */
import { z } from 'zod';
import { submit } from '../../commands/dossier/submit.js';
import { countUse } from '../../commands/provider/count-use.js';
import { openProvider } from '../../commands/provider/open.js';
import { derivedId } from '../../domain/derived-id.js';
import type { CommandOf } from '../../domain/dossier/commands.js';
import { holderOf } from '../../domain/dossier/link.js';
import type { SignRequest } from '../../domain/dossier/requests.js';
import type { Invitee } from '../../domain/dossier/state.js';
import { invalid, Refusal } from '../../domain/errors.js';
import { faultsOfSecrets } from '../../domain/provider/faults-of-secrets.js';
import { providerLimits } from '../../domain/provider/limits.js';
import { instant } from '../../domain/schemas.js';
import { plusSeconds } from '../../domain/time.js';
import { type Route, route } from '../http/route.js';
import { type LinkCall, linkHolder, signerOf } from './link-view.js';

const fromNow = (seconds: number): string => plusSeconds(new Date().toISOString(), seconds);

/** What the workflow is told of a signer's PIN and code, and the step that puts them by for the activity. */
export function authorizationOf(
  call: LinkCall<SignRequest>,
  invitee: Invitee,
): { authorization: CommandOf<'approve'>['authorization']; keep(): Promise<void> } | null {
  if (!invitee.credential) return null;
  const { attempt = null, ...secrets } = call.body.authorization;
  const faults = faultsOfSecrets(invitee.credential.demands, secrets);
  if (faults.length > 0) throw invalid(faults.map(([name, message]) => ({ path: `authorization.${name}`, message })));
  const id = derivedId(call.seed, 'authorization');
  return {
    authorization: { id, attempt },
    async keep() {
      await countUse(call, invitee.credential, 'tries');
      await call.records.providerAuthorizations.keep(id, secrets, fromNow(providerLimits.secretSeconds));
    },
  };
}

export const providerCodeRoute: Route = route({
  method: 'post',
  path: '/s/{token}/provider-code',
  operationId: 'sendProviderCode',
  summary: "Have the signer's provider send its one-time code, at `qes`",
  access: linkHolder,
  answer: z.object({
    challenge: z.string().nullable().describe("Null when a code was sent. Otherwise, for the signer's code generator."),
    resendAt: instant,
  }),
  async handle(call) {
    const signer = signerOf(call);
    const before = holderOf(call.who.dossier, signer.inviteId);
    const counted = async (): Promise<void> => before && countUse(call, before.credential, 'codes');
    const dossier = await submit(call, call.who.dossier, { type: 'askProviderCode', ...signer }, counted);
    const credential = holderOf(dossier, signer.inviteId)?.credential;
    const found = credential && (await openProvider(call, dossier.organizationId, credential.provider));
    if (!found) throw new Refusal('provider_refused', 'The sender no longer uses this provider. Please tell them.');
    const { challenge } = await found.csc.sendCode(await found.csc.credential(credential.id));
    return { challenge, resendAt: fromNow(providerLimits.codeResendSeconds) };
  },
});
