import { setTimeout as pause } from 'node:timers/promises';
import { z } from 'zod';
import { encodeValues } from '../../backends/files/values.js';
import type { SignerCommand } from '../../domain/dossier/commands.js';
import { fieldsOf } from '../../domain/dossier/layout.js';
import { type LinkStatus, linkStatus, refusalFor, showsFiles } from '../../domain/dossier/link.js';
import { reasonRequest, type SignRequest, signRequest } from '../../domain/dossier/requests.js';
import { type SignerView, signerView } from '../../domain/dossier/signer-view.js';
import { readValues, type Values } from '../../domain/dossier/values.js';
import { invalid, notFound } from '../../domain/errors.js';
import { limits } from '../../domain/limits.js';
import { TrustError } from '../../trust/index.js';
import { type Call, type Route, route } from '../http/route.js';
import { submit } from './commands.js';
import { pdfDownload } from './downloads.js';
import { linkHolder, type OpenedLink, viewOf } from './link-view.js';

type LinkCall<Body = unknown> = Call<OpenedLink, unknown, Body>;

const statusOf = ({ who }: LinkCall): LinkStatus => linkStatus(who.dossier, who.inviteId, new Date().toISOString());

function actor({ who, request }: LinkCall): Pick<SignerCommand, 'inviteId' | 'ip' | 'userAgent'> {
  const ip = request.ip?.replace(/^::ffff:(?=\d+\.)/, '').slice(0, 64) ?? null;
  return { inviteId: who.inviteId, ip, userAgent: request.get('User-Agent')?.slice(0, 300) ?? null };
}

async function act(call: LinkCall, command: SignerCommand, store?: () => Promise<unknown>): Promise<SignerView> {
  return viewOf(call, { ...call.who, dossier: await submit(call, call.who.dossier, command, store) });
}

/** Whatever is acknowledged here must go into the PDF without fail, so each image is decoded first. */
async function checkedValues({ records, pdf, who, body }: LinkCall<SignRequest>): Promise<Values> {
  const { dossier, inviteeId } = who;
  const layout = await records.layouts.get(dossier.organizationId, dossier.round.layoutId);
  const name = dossier.invitees.find(({ id }) => id === inviteeId)?.name ?? '';
  const values = readValues(fieldsOf(layout, inviteeId), body.values, name);
  for (const [index, image] of values.images.entries()) {
    await pdf.run('checkImage', { png: Buffer.from(image, 'base64') }).catch((error: unknown) => {
      if (!(error instanceof TrustError)) throw error;
      const [fieldId] =
        Object.entries(values.fields).find(([, value]) => 'image' in value && value.image === index) ?? [];
      throw invalid([{ path: `values.${fieldId}`, message: error.message }], 'image_invalid');
    });
  }
  return values;
}

const link = { access: linkHolder, answer: signerView };

const turnDown = (type: 'decline' | 'return', summary: string): Route =>
  route({
    ...link,
    method: 'post',
    path: `/s/{token}/${type}`,
    operationId: type,
    summary,
    body: reasonRequest,
    handle: (call) => act(call, { type, reason: call.body.reason, ...actor(call) }),
  });

export const linkRoutes: Route[] = [
  route({
    ...link,
    method: 'get',
    path: '/s/{token}/dossier',
    operationId: 'getSignerView',
    summary: 'Read what this invitee is asked to do',
    handle: (call) => viewOf(call, call.who),
  }),
  route({
    method: 'get',
    path: '/s/{token}/files/{fileId}',
    operationId: 'getSignerFile',
    summary: 'Read a file, with the signatures so far',
    description: 'The first one read is recorded as `invitee.viewed`.',
    access: linkHolder,
    query: z.object({ download: z.string().optional().describe('Given, the file is sent as an attachment.') }),
    answer: ['application/pdf'],
    async handle(call) {
      const { dossier } = call.who;
      const status = statusOf(call);
      if (!showsFiles(status)) throw refusalFor(status, dossier);
      const file = dossier.round.files.find(({ id }) => id === call.idOf('fileId'));
      if (!file) throw notFound('file');
      if (call.request.method === 'GET') {
        // Reading must not depend on a worker. A command that gets no answer is logged where it is sent.
        const noted = submit(call, dossier, { type: 'view', ...actor(call) }).catch(() => {});
        await Promise.race([noted, pause(1000, undefined, { ref: false })]);
      }
      return pdfDownload(call.files, file, call.query.download === undefined);
    },
  }),
  route({
    ...link,
    method: 'post',
    path: '/s/{token}/sign',
    operationId: 'sign',
    summary: 'Sign, or as a reviewer approve',
    description: 'Answers once the act is recorded; the signature follows. A repeat changes nothing.',
    body: signRequest,
    bodyBytes: limits.signBodyBytes,
    async handle(call) {
      // When the link is not open the rules refuse, or see a repeat. Either way no value is used.
      const values = statusOf(call) === 'open' ? await checkedValues(call) : readValues([], {}, '');
      const { hash, bytes } = encodeValues(values);
      return act(call, { type: 'approve', values: hash, ...actor(call) }, () => call.files.put([bytes]));
    },
  }),
  turnDown('decline', 'Decline, which ends the dossier'),
  turnDown('return', 'Return the dossier to its owner for changes'),
];
