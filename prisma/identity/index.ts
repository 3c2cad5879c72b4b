import { IdentityProviders } from './identity-providers.js';
import { SignIns } from './sign-ins.js';

export const identityQueries = { identityProviders: IdentityProviders, signIns: SignIns };
