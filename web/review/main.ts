import type { Wording } from '../../domain/wording/index.js';
import { byId, pageData, say } from '../dom.js';
import { sendOnSubmit } from '../identification/send.js';

const { faults } = pageData() as Pick<Wording['identification'], 'faults'>;
const form = byId('form') as HTMLFormElement;

function showReasons(): void {
  byId('why').hidden = (new FormData(form).get('decision') ?? 'approve') === 'approve';
}
form.addEventListener('change', showReasons);
showReasons();

sendOnSubmit('verdict', async (fields) => {
  const decision = fields.get('decision');
  if (decision === 'approve') return JSON.stringify({ decision });
  const [reasons, note] = [fields.getAll('reasons'), (fields.get('note') as string).trim()];
  if (reasons.length > 0 && (note || !reasons.includes('other'))) return JSON.stringify({ decision, reasons, note });
  say(byId('error'), faults.reason);
  return null;
});
