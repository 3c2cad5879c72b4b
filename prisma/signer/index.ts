import { Identifications } from './identifications.js';
import { IdentificationParts } from './parts.js';
import { IdentificationSettings } from './settings.js';
import { Signers } from './signers.js';

export const signerQueries = {
  signers: Signers,
  identifications: Identifications,
  identificationParts: IdentificationParts,
  identificationSettings: IdentificationSettings,
};
