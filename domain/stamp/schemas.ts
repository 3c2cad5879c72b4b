import { z } from 'zod';
import { fieldRequest, location } from '../dossier/fields/schemas.js';
import { inMegabytes, limits } from '../limits.js';
import { id, instant, line } from '../schemas.js';
import { keyReference } from '../trust/schemas.js';
import { moments } from './state.js';

const MOST_STAMPS = 10;

const stampRequest = z
  .object({
    when: z.enum(moments).describe('`before` anyone is invited, or `after` the last signature.'),
    name: line().optional().describe("By default the organization's. It is shown where there is no image."),
    key: keyReference.optional().describe('The id or name of a key that has no PIN or code. By default the seal.'),
    reason: line().optional(),
    image: z
      .string()
      .max(Math.ceil(limits.imageBytes * 1.4), `Must be at most ${inMegabytes(limits.imageBytes)}.`)
      .optional()
      .describe('A PNG, in base64 or as a data URL.'),
    imageHash: z.string().max(64).optional().describe('In place of `image`: keeps one that this dossier has.'),
    file: id.optional().describe('The one file that it goes on. By default it goes on each.'),
    ...fieldRequest.pick({ locations: true, tag: true, tagRequired: true }).shape,
  })
  .meta({ id: 'StampRequest' });

export const stampsRequest = z
  .array(stampRequest)
  .max(MOST_STAMPS, `A dossier has at most ${MOST_STAMPS} stamps.`)
  .describe('Signatures that the organization makes by itself. One with no locations and no tag is invisible.');

const text = z.string().nullable();

export const stampAnswer = z
  .object({
    id,
    when: z.enum(moments),
    name: z.string(),
    key: z.string().describe("The key's id, or `seal`."),
    reason: text,
    imageHash: text,
    file: id.nullable(),
    locations: z.array(location),
    tag: text,
    tagRequired: z.boolean(),
    stampedAt: instant.nullable(),
  })
  .meta({ id: 'Stamp' });

export type StampRequest = z.infer<typeof stampRequest>;
export type StampAnswer = z.infer<typeof stampAnswer>;
