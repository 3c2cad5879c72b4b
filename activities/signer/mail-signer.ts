import type { Delivery } from '../../domain/outbox.js';
import { type Particulars, reasonsIn } from '../../domain/signer/present.js';
import type { Identification, Message } from '../../domain/signer/state.js';
import { fill, formatTime } from '../../domain/wording/index.js';
import { deliverAll } from '../deliver-all.js';
import type { Dependencies } from '../dependencies.js';
import { type Composed, layOut } from '../mail/index.js';
import { oneLine } from '../mail/users-text.js';

async function compose(
  { records, looks, publicUrl }: Dependencies,
  identification: Identification,
  particulars: Particulars,
  topic: Message['topic'],
): Promise<Composed & { sender: string }> {
  const { id, organizationId, expiresAt } = identification;
  const organization = await records.organizations.find(organizationId);
  if (!organization) throw new Error(`Organization ${organizationId} is not on record`);
  const wording = await looks.wordingOf(organizationId, particulars.locale ?? undefined);
  const { mail, identification: words } = wording;
  const link = publicUrl + (await records.links.pathOf(identification, 'identification', id));
  const reasons = reasonsIn(identification, particulars, wording).map(oneLine);
  const composed = layOut(wording, (show) => {
    const names = { organization: show(oneLine(organization.name)), name: show(oneLine(particulars.person.name)) };
    const say = (phrase: string): string => fill(phrase, { ...names, dossier: '' });
    const { title, text } = words.status[topic];
    return {
      subject: `${title} (${names.organization})`,
      title,
      sender: names.organization,
      greeting: say(mail.greeting),
      paragraphs: [say(text)],
      quote: reasons.length > 0 ? { label: words.why, lines: reasons } : undefined,
      ...(expiresAt !== null && {
        action: { label: words.open, link, fallback: say(mail.linkFallback), personal: words.personal },
        deadline: fill(words.until, { time: formatTime(wording, expiresAt, organization.timeZone) }),
      }),
      footer: say(mail.footer),
    };
  });
  return { ...composed, sender: organization.name };
}

export async function mailSigner(
  dependencies: Dependencies,
  identification: Identification,
  messageIds: string[],
): Promise<Delivery[]> {
  const { records, mailer } = dependencies;
  const particulars = await records.identificationParts.particularsOf(identification);
  const address = particulars?.person.email;
  if (!address) return messageIds.map((id) => ({ id, outcome: 'rejected', detail: 'The signer has been deleted.' }));
  // What is reported goes into the workflow, so it must not name the address.
  const to = { address: "the signer's address" };
  const outbox = identification.outbox.map((message) => ({ ...message, to }));
  return deliverAll(records, outbox, messageIds, async ({ id, topic }) => {
    const { sender, ...letter } = await compose(dependencies, identification, particulars, topic);
    const result = await mailer.send({
      id,
      to: { name: particulars.person.name, address },
      senderName: sender,
      replyTo: undefined,
      ...letter,
    });
    return result.outcome === 'sent' ? result : { ...result, reason: result.reason.replaceAll(/\S+@\S+/g, '…') };
  });
}
