import type { consent as english } from '../en/consent.js';
import type { Translation } from '../translation.js';

export const consent: Translation<typeof english> = {};
