import { common } from './common.js';
import { messages } from './messages.js';

export const fr = [common, messages];
