import type { Command } from '../../domain/guarantee/commands.js';
import { decide } from '../../domain/guarantee/decide.js';
import type { Guarantee } from '../../domain/guarantee/state.js';
import { GUARANTEE_WORKFLOW, guaranteeStart } from '../../workflows/guarantee/messages.js';
import { submitterOf } from '../submit.js';

export const submit = submitterOf<Guarantee, Command>({
  name: GUARANTEE_WORKFLOW,
  decide,
  find: (records, subject) => records.guarantees.find(subject),
  start: guaranteeStart,
});
