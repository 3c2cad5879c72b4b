import { beneficiary } from './beneficiary.js';
import { common } from './common.js';
import { guaranteeCheck } from './guarantee-check.js';
import { messages } from './messages.js';
import { prepare } from './prepare.js';
import { signer } from './signer.js';
import { signIn } from './sign-in.js';
import { verify } from './verify.js';
import { identification } from './identification.js';
import { consent } from './consent.js';

export const id = [
  common,
  signer,
  signIn,
  prepare,
  verify,
  guaranteeCheck,
  beneficiary,
  identification,
  consent,
  messages,
];
