import type { z } from 'zod';
import { certificatesIn } from '../../commands/trust/certificates.js';
import { adoptKey, certifyKey, createKey, finalizeKey, importKey, renewKey } from '../../commands/trust/enrol.js';
import { changeKey } from '../../commands/trust/keys.js';
import { linkKey } from '../../commands/trust/provider-keys.js';
import { invalid } from '../../domain/errors.js';
import { limits } from '../../domain/limits.js';
import {
  adoptRequest,
  assertGuardsInPlace,
  certificatesRequest,
  importRequest,
  linkRequest,
  newKeyRequest,
  renewalRequest,
  signingKeyAnswer,
} from '../../domain/trust/key-schemas.js';
import { withdrawRequest } from '../../domain/trust/key.js';
import { trustLimits } from '../../domain/trust/limits.js';
import { type Call, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';
import { keyOf } from './key-routes.js';
import { presentKey } from './present-key.js';
import { fileIn } from './signed-file.js';

const posted = { method: 'post', access: callerIn('trust-settings'), answer: signingKeyAnswer } as const;
const created = {
  ...posted,
  status: 201 as const,
  secrets: ['guards', 'password'],
  async expand(_context: unknown, json: unknown) {
    assertGuardsInPlace(json);
    return json;
  },
};

const { certificateBytes } = trustLimits;
const parts = { names: ['file'], filesPerPart: 10, fileBytes: certificateBytes, requestBytes: limits.bodyBytes };

function certificatesOf({ body, parts: files }: Call<unknown, unknown, z.infer<typeof certificatesRequest>>) {
  type Sent = Parameters<typeof certificatesIn>[0];
  const sent: Sent = [
    ...(body.certificate === undefined ? [] : ([['certificate', body.certificate]] satisfies Sent)),
    ...(body.chain ?? []).map((text, index): Sent[0] => [`chain[${index}]`, text]),
    ...(files.file ?? []).map(({ bytes }): Sent[0] => ['file', bytes]),
  ];
  if (sent.length > 0) return certificatesIn(sent);
  throw invalid([{ path: 'certificate', message: 'Is required, or a file in the part `file`.' }]);
}

export const enrolRoutes: Route[] = [
  route({
    ...created,
    path: '/trust/v1/keys',
    operationId: 'createSigningKey',
    summary: 'Make a key pair, and get its CSR',
    body: newKeyRequest,
    handle: async (call) => presentKey(call, await createKey(call, call.body)),
  }),
  route({
    ...created,
    path: '/trust/v1/keys/import',
    operationId: 'importSigningKey',
    summary: 'Import a PKCS#12 file into the local store',
    body: importRequest,
    parts: { ...parts, filesPerPart: 1, fileBytes: limits.pkcs12Bytes },
    async handle(call) {
      const file = new Uint8Array(fileIn(call.parts).bytes);
      const credential = await call.pdf.run('readPkcs12', { file, password: call.body.password ?? '' });
      return presentKey(call, await importKey(call, call.body, credential));
    },
  }),
  route({
    ...created,
    path: '/trust/v1/keys/adopt',
    operationId: 'adoptSigningKey',
    summary: 'Use a key that is in the HSM already',
    body: adoptRequest,
    parts,
    handle: async (call) => presentKey(call, await adoptKey(call, call.body, certificatesOf(call))),
  }),
  route({
    ...created,
    path: '/trust/v1/keys/link',
    operationId: 'linkSigningKey',
    summary: 'Use a credential at a remote signing provider',
    body: linkRequest,
    handle: async (call) => presentKey(call, await linkKey(call, call.body)),
  }),
  route({
    ...posted,
    path: '/trust/v1/keys/renew',
    operationId: 'renewSigningKey',
    summary: 'Make a new pair and CSR for the key that has this certificate',
    description: 'The old pair signs until the key is finalized. Its id, name, guards and uses stay.',
    body: renewalRequest,
    handle: async (call) => presentKey(call, await renewKey(call, call.body)),
  }),
  route({
    ...posted,
    path: '/trust/v1/keys/{keyId}/finalize',
    operationId: 'finalizeSigningKey',
    summary: 'Give a key the certificate that was issued for it',
    body: certificatesRequest,
    parts,
    handle: async (call) => presentKey(call, await finalizeKey(call, await keyOf(call), certificatesOf(call))),
  }),
  route({
    ...posted,
    path: '/trust/v1/keys/{keyId}/certify',
    operationId: 'certifySigningKey',
    summary: "Have the built-in CA answer a key's CSR",
    handle: async (call) => presentKey(call, await certifyKey(call, await keyOf(call))),
  }),
  route({
    ...posted,
    method: 'delete',
    path: '/trust/v1/keys/{keyId}/csr',
    operationId: 'withdrawRenewal',
    summary: 'Give up a renewal, and destroy its pair',
    async handle(call) {
      const now = new Date().toISOString();
      return presentKey(call, await changeKey(call, await keyOf(call), (key) => withdrawRequest(key, now)));
    },
  }),
];
