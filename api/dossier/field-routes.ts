import { getValues } from '../../backends/files/values.js';
import { presentValue } from '../../domain/dossier/fields/present.js';
import { valueAnswer } from '../../domain/dossier/fields/schemas.js';
import { notFound } from '../../domain/errors.js';
import { type Route, route } from '../http/route.js';
import { caller, dossierOf } from './access.js';

export const fieldRoutes: Route[] = [
  route({
    method: 'get',
    path: '/sign/v1/dossiers/{dossierId}/fields/{fieldId}/value',
    operationId: 'getFieldValue',
    summary: 'Read what a signer entered in a field',
    access: caller,
    answer: valueAnswer,
    async handle(call) {
      const dossier = await dossierOf(call);
      const layout = await call.records.layouts.get(dossier.organizationId, dossier.round.layoutId);
      const field = layout.find(({ id }) => id === call.idOf('fieldId'));
      const invitee = dossier.invitees.find(({ id }) => id === field?.inviteeId);
      if (!field || !invitee) throw notFound('field');
      const hash = invitee.answer?.values;
      return presentValue(dossier, field, invitee, hash ? await getValues(call.files, hash) : null);
    },
  }),
];
