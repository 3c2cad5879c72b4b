import type { Field } from '../dossier/fields/layout.js';
import { SEAL } from '../trust/schemas.js';
import type { StampAnswer, StampRequest } from './schemas.js';
import type { Stamp } from './state.js';

export function presentStamp(stamp: Stamp, layout: Field[]): StampAnswer {
  const { id, when, name, key, reason, image: imageHash, fileId: file, stampedAt } = stamp;
  const { locations = [], tag = null, tagRequired = true } = layout.find((own) => own.inviteeId === id)?.request ?? {};
  return { id, when, name, key: key?.id ?? SEAL, reason, imageHash, file, locations, tag, tagRequired, stampedAt };
}

/** What asks for the same stamp again, in another round. */
export function requestFor(stamp: Stamp, layout: Field[]): StampRequest {
  const { when, name, key, reason, imageHash, file, locations, tag, tagRequired } = presentStamp(stamp, layout);
  return {
    when,
    name,
    key,
    locations,
    tagRequired,
    reason: reason ?? undefined,
    imageHash: imageHash ?? undefined,
    file: file ?? undefined,
    tag: tag ?? undefined,
  };
}
