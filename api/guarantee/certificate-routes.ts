import { Readable } from 'node:stream';
import { makeCertificate } from '../../commands/guarantee/certificate.js';
import { safeName } from '../../domain/file-names.js';
import { Download, type Route, route } from '../http/route.js';
import { guaranteeOf, type Side } from './sides.js';

export const certificateRoutes = (side: Side): Route[] => [
  route({
    method: 'get',
    path: `${side.guarantee}/certificate-of-authenticity`,
    operationId: `${side.name}GetCertificate`,
    summary: 'Download a sealed certificate of how the guarantee stands now',
    description: 'It is there once the guarantee is issued, and says the same to every party.',
    access: side.access('guarantee'),
    answer: ['application/pdf'],
    async handle(call) {
      const guarantee = await guaranteeOf(call);
      const bytes = await makeCertificate(call, guarantee);
      const name = `${safeName(guarantee.request.issuance?.ref ?? guarantee.id)} (certificate of authenticity).pdf`;
      return new Download(Readable.from([bytes]), { type: 'application/pdf', name, size: bytes.length });
    },
  }),
];
