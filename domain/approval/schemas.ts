import { z } from 'zod';
import { instant } from '../schemas.js';
import { webhookRequest } from '../webhook/schemas.js';

export const endpointRequest = webhookRequest.pick({ url: true }).meta({ id: 'ApprovalEndpointRequest' });

export const endpointAnswer = z
  .object({ url: z.string(), oldSecretExpiresAt: instant.nullable(), createdAt: instant })
  .meta({ id: 'ApprovalEndpoint' });

export const denialAnswer = z
  .object({ reason: z.string().nullable(), at: instant })
  .nullable()
  .describe('The organization denied their last signature. They may try again.');

export type EndpointAnswer = z.infer<typeof endpointAnswer>;
export type Denial = NonNullable<z.infer<typeof denialAnswer>>;
