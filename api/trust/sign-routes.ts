import type { z } from 'zod';
import { base64 } from '../../commands/trust/certificates.js';
import { openKey, planSignature } from '../../commands/trust/signing.js';
import { PNG_URL } from '../../domain/dossier/fields/values.js';
import { invalid } from '../../domain/errors.js';
import { limits } from '../../domain/limits.js';
import type { Caller } from '../../domain/organization/caller.js';
import { passwordPart } from '../../domain/schemas.js';
import { sha256 } from '../../domain/sha256.js';
import { assertFitForHashes, labelOf, type Profile } from '../../domain/trust/profile.js';
import { hashAt } from '../../domain/trust/schemas.js';
import {
  signatureFieldsAnswer,
  signHashAnswer,
  signHashRequest,
  signRequest,
} from '../../domain/trust/sign-schemas.js';
import { type Appearance, describeCertificate, type SignaturePolicy, toPem } from '../../trust/index.js';
import { leafOf } from '../../trust/x509/certificate.js';
import { MadeFile } from '../http/made-file.js';
import { type Call, type Route, route } from '../http/route.js';
import { callerWith } from '../organization/access.js';
import { copyOf, fileAnd, fileIn, levelTerms, SIGNED_TYPES, signedAs, signing } from './signed-file.js';

type SignRequest = z.infer<typeof signRequest>;

function appearanceOf({ image, ...rest }: NonNullable<SignRequest['appearance']>): Appearance {
  if (image === undefined) return rest;
  const text = image.replace(PNG_URL, '').replaceAll(/\s/g, '');
  if (/^[\w+/-]+={0,2}$/.test(text)) return { ...rest, image: new Uint8Array(Buffer.from(text, 'base64')) };
  throw invalid([{ path: 'appearance.image', message: 'Must be a PNG, in base64 or as a data URL.' }], 'image_invalid');
}

const policyOf = ({ policy }: Profile): SignaturePolicy | undefined =>
  policy && { ...policy, hash: hashAt('policy.hash', policy.hash, policy.digest) };

async function sign(call: Call<Caller, unknown, SignRequest>): Promise<MadeFile> {
  const { body, parts } = call;
  const file = fileIn(parts);
  const { password, reason, location, field, certification, lock, countersign } = body;
  const asked = { password, reason, location, field, certification, lock, countersign };
  const appearance = body.appearance && appearanceOf(body.appearance);
  const plan = await planSignature(call, body);
  const { profile, choices } = plan;
  const [{ signer, algorithm, record }, { sources, ...level }] = await Promise.all([
    openKey(call, plan, body),
    levelTerms(call, choices.level, profile?.timestampAuthorities),
  ]);
  const signed = await call.pdf.run(
    'signFile',
    {
      ...asked,
      ...level,
      appearance,
      algorithm,
      ...(profile && { profile: labelOf(profile), policy: policyOf(profile) }),
      bytes: copyOf(file),
      beside: parts.beside?.[0]?.bytes,
      content: parts.content?.[0]?.bytes,
      fileName: file.name || undefined,
      format: choices.format,
      packaging: choices.packaging,
      name: describeCertificate(leafOf(signer.chain)).commonName ?? undefined,
      time: new Date(),
    },
    { ...sources, signer },
  );
  await record([{ kind: signed.format, hash: sha256(file.bytes), digest: 'sha256' }]);
  const headers = {
    'Signature-Format': signed.format,
    ...(profile && { 'Signature-Profile': labelOf(profile) }),
    ...(signed.hiddenFields.length > 0 && { 'Signature-Appearance': 'hidden' }),
  };
  return new MadeFile(signed.bytes, { headers, ...signedAs(file.name, signed) }, file.bytes);
}

export const signRoutes: Route[] = [
  route({
    ...signing,
    path: '/trust/v1/sign',
    operationId: 'signFile',
    summary: 'Sign a file as PAdES, CAdES or XAdES',
    description:
      'Answers with the signed file. `beside` is a CAdES or XAdES signature of this file, which the new one joins. `content` is what a detached CAdES signs, to countersign it.',
    parts: fileAnd('beside', 'content'),
    body: signRequest,
    answer: SIGNED_TYPES,
    handle: sign,
  }),
  route({
    ...signing,
    path: '/trust/v1/sign-hash',
    operationId: 'signHash',
    summary: 'Sign one hash, or many',
    body: signHashRequest,
    answer: signHashAnswer,
    async handle(call) {
      const { body } = call;
      const plan = await planSignature(call, body);
      if (plan.profile) assertFitForHashes(plan.profile);
      const digest = plan.choices.digest ?? 'sha256';
      const hashes = body.hashes?.map((text, index) => hashAt(`hashes[${index}]`, text, digest)) ?? [
        hashAt('hash', body.hash ?? '', digest),
      ];
      const key = await openKey(call, { ...plan, choices: { ...plan.choices, digest } }, body);
      const signatures = (await key.signHashes(hashes, key.algorithm)).map(base64);
      await key.record(hashes.map((hash) => ({ kind: 'hash', hash: Buffer.from(hash).toString('hex'), digest })));
      const profile = plan.profile && labelOf(plan.profile);
      if (profile) call.request.res?.set('Signature-Profile', profile);
      return {
        signature: body.hashes ? undefined : signatures[0],
        signatures,
        digest,
        padding: key.algorithm.padding ?? null,
        keyId: plan.key?.id ?? null,
        profile,
        chain: key.signer.chain.map((der) => toPem(der)),
      };
    },
  }),
  route({
    ...signing,
    path: '/trust/v1/signature-fields',
    operationId: 'listSignatureFields',
    summary: "List a PDF's signature fields, signed or empty",
    access: callerWith('trust:read', 'trust:read'),
    fileBytes: limits.fileBytes,
    body: passwordPart,
    answer: signatureFieldsAnswer,
    handle: async ({ pdf, form, body }) => ({
      fields: await pdf.run('listSignatureFields', { bytes: await form.bytes(), password: body.password }),
    }),
  }),
];
