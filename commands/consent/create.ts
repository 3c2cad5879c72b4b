import { readFile } from 'node:fs/promises';
import type { ConsentRequest } from '../../domain/consent/schemas.js';
import { showPayload } from '../../domain/consent/shown.js';
import type { Consent, Terms } from '../../domain/consent/state.js';
import { derivedId } from '../../domain/derived-id.js';
import type { Json } from '../../domain/lifecycle.js';
import { sha256 } from '../../domain/sha256.js';
import { CODE_LENGTH, verificationCodeOf } from '../../domain/verification-code.js';
import { fill } from '../../domain/wording/index.js';
import type { CallerAttempt } from '../context.js';
import { asJson, fileOf, type Paper, storeTexts } from './papers.js';
import { submit } from './submit.js';

const FRAME_SCRIPT = new URL('../../web/consent-frame.js', import.meta.url);

export async function createConsent(attempt: CallerAttempt, request: ConsentRequest): Promise<Consent> {
  const { who, seed, looks, files, pdf } = attempt;
  const { organization, keyId } = who;
  const { name, html, payload, signer, locale } = request;
  const frame = { title: name, locale, script: await readFile(FRAME_SCRIPT, 'utf8') };
  const { html: shown, ...made } =
    html === undefined ? showPayload(payload as Json, frame) : await pdf.run('showHtml', { html, frame });
  const words = (await looks.wordingOf(organization.id, locale)).consentPage;
  const statement = fill(words.statement, { name: signer.name, button: words.agree, organization: organization.name });
  const paper = JSON.stringify({
    ...made,
    statement,
    button: words.agree,
    salt: derivedId(seed, 'salt'),
  } satisfies Paper);
  const source = html ?? asJson(payload);
  const terms: Terms = {
    id: derivedId(seed, 'consent'),
    organizationId: organization.id,
    name,
    kind: html === undefined ? 'payload' : 'html',
    signer: {
      name: signer.name,
      email: signer.email ?? null,
      phoneNumber: signer.phoneNumber ?? null,
      reference: signer.reference ?? null,
    },
    reference: request.reference ?? null,
    metadata: request.metadata,
    locale,
    timeZone: request.timeZone ?? organization.timeZone,
    redirectUrl: request.redirectUrl ?? null,
    cancelUrl: request.cancelUrl ?? null,
    verificationCode: verificationCodeOf(Buffer.from(sha256(`${seed}\ncode`), 'hex').subarray(0, CODE_LENGTH)),
    source: fileOf(source),
    shown: fileOf(shown),
    paper: fileOf(paper),
  };
  const command = { type: 'create', terms, expiresIn: request.expiresIn, keyId } as const;
  return submit(attempt, null, command, () => storeTexts(files, source, shown, paper));
}
