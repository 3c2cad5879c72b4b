/**
 * A qualified signature: prepare every file, authorize and sign once, complete every file. Running it again never
 * presents a PIN again. It goes on from the provider's values if they were kept, and otherwise takes the consent back.
 */
import { algorithmFor } from '../../backends/keys/csc-credential.js';
import { ProviderError } from '../../backends/keys/csc-error.js';
import { openProvider } from '../../commands/provider/open.js';
import { certificateFactsOf, whyNotQualified } from '../../commands/provider/qualify.js';
import { keep, type Kept } from '../../commands/sign-stored.js';
import type { Signature, SigningRefusal } from '../../domain/dossier/commands.js';
import { LAPSED } from '../../domain/dossier/rules/qualified.js';
import { inviteeNamed } from '../../domain/dossier/turn.js';
import { faultsOfSecrets } from '../../domain/provider/faults-of-secrets.js';
import type { SigningCredential } from '../../domain/provider/credential.js';
import { hashOf } from '../../trust/algorithms.js';
import { assertUsable, describeCertificate, TrustError } from '../../trust/index.js';
import { leafOf } from '../../trust/x509/certificate.js';
import type { Dependencies } from '../dependencies.js';
import { getDraft, getSigned, putDraft, putSigned, type Signed } from './kept-drafts.js';
import { signatureOf, type SigningJob, signingJob, type Turn } from './signing-job.js';

const AMPLE_TOKEN_BYTES = 16_384;

const INTERRUPTED: SigningRefusal = {
  fault: 'lapsed',
  detail: 'The service was interrupted while it asked the provider. A PIN or code is never presented twice.',
  wasTry: false,
};

const unusable = (cause: string): ProviderError =>
  new ProviderError('unusable', `${cause} Give the invitee a credential again, with PATCH on the invitee.`);

async function askProvider(
  dependencies: Dependencies,
  { dossier, organization, round }: Turn,
  job: SigningJob,
  named: SigningCredential,
  authorizationId: string,
): Promise<Signed | SigningRefusal> {
  const { records, files: store, pdf } = dependencies;
  const found = await openProvider(dependencies, organization.id, named.provider);
  if (!found) throw unusable('The provider has been deleted.');
  const credential = await found.csc.credential(named.id);
  const reason = whyNotQualified(credential, round.files.length);
  if (reason) throw unusable(`The credential makes no qualified signature. ${reason}`);
  // A renewed certificate will do. Another person's, which the page did not show, will not.
  const { name, subject } = certificateFactsOf(credential);
  if (subject !== named.certificate.subject) throw unusable("The credential's certificate now names someone else.");

  const { chain, demands } = credential;
  const algorithm = algorithmFor(credential);
  // A code does not keep until a TSA is back.
  const tokenSize = await job.sources.timestamper.tokenSize().catch(() => AMPLE_TOKEN_BYTES);
  const drafts: { draft: string; hash: Uint8Array }[] = [];
  for (const file of round.files) {
    const draft = await pdf.run('prepare', { ...(await job.inputOf(file, chain, name)), chain, algorithm, tokenSize });
    if (draft.format === 'pades' && draft.remaining.length > 0) {
      throw new ProviderError(
        'unusable',
        `One authorization cannot fill two of the signature fields of "${file.name}".`,
      );
    }
    const hash = hashOf(draft.algorithm.digest ?? 'sha256', draft.toBeSigned);
    drafts.push({ draft: await putDraft(store, file, draft), hash });
  }

  // As late as can be: whatever failed above has cost the signer nothing.
  const secrets = await records.providerAuthorizations.take(authorizationId);
  if (!secrets) return LAPSED;
  if (faultsOfSecrets(demands, secrets).length > 0) throw unusable('The credential now asks for another PIN or code.');
  const hashes = drafts.map(({ hash }) => hash);
  const values = await found.csc.signHashes(credential, hashes, algorithm, { ...secrets, description: dossier.name });
  const presented = (['pin', 'code'] as const).filter((factor) => demands[factor] && secrets[factor] !== undefined);
  return {
    chain,
    provider: { id: found.provider.id, name: found.provider.name, credentialId: named.id, presented },
    files: drafts.map(({ draft }, at) => ({ draft, value: values[at] ?? new Uint8Array() })),
  };
}

async function complete(dependencies: Dependencies, { round }: Turn, job: SigningJob, signed: Signed) {
  const { files: store, pdf } = dependencies;
  const { chain, provider } = signed;
  const kept: (Kept & { id: string })[] = [];
  for (const [at, file] of round.files.entries()) {
    const { draft: name = '', value: signature = new Uint8Array() } = signed.files[at] ?? {};
    const input = { draft: await getDraft(store, file, name), signature, ...job.optionsOf(file) };
    kept.push({ id: file.id, ...(await keep(store, await pdf.run('complete', input, job.sources))) });
  }
  const { certificate, ...signature } = await signatureOf(store, chain, kept);
  const { issuer } = describeCertificate(leafOf(chain));
  return { ...signature, certificate: { ...certificate, issuer }, provider } satisfies Signature;
}

/** What no retry would mend. A timestamp from after a certificate's end would prove nothing. */
function isFinal(error: unknown): error is TrustError {
  return error instanceof TrustError && (error.code === 'certificate_revoked' || error.code === 'certificate_expired');
}

export async function signAtProvider(dependencies: Dependencies, turn: Turn): Promise<Signature | SigningRefusal> {
  const { records, files: store, log } = dependencies;
  const { providerAuthorizations: authorizations } = records;
  const { authorization, inviteeId } = turn.signing;
  const { credential } = inviteeNamed(turn.dossier, inviteeId);
  if (!authorization || !credential) throw new Error(`Invitee ${inviteeId} has no credential to sign with`);
  const standing = await authorizations.standingOf(authorization.id);
  if (standing === 'lapsed') return LAPSED;
  if (standing === 'interrupted') return INTERRUPTED;

  try {
    const job = await signingJob(dependencies, turn);
    if (standing !== 'waiting') {
      const signed = await getSigned(store, standing.signed);
      assertUsable(signed.chain, new Date());
      return await complete(dependencies, turn, job, signed);
    }
    const signed = await askProvider(dependencies, turn, job, credential, authorization.id);
    if ('fault' in signed) return signed;
    await putSigned(store, signed)
      .then((hash) => authorizations.noteSigned(authorization.id, hash))
      .catch((error: unknown) => log.warn({ err: error }, "Could not keep a provider's signatures for a second try"));
    return await complete(dependencies, turn, job, signed);
  } catch (error) {
    if (isFinal(error)) return { fault: 'unusable', detail: error.message, wasTry: false };
    if (!(error instanceof ProviderError)) throw error;
    // Erases what was not presented. The refusal must be reported even so, and the secrets lapse by themselves.
    await authorizations.take(authorization.id).catch(() => {});
    return { fault: error.fault, detail: error.message, wasTry: error.wasTry };
  }
}
