// What the mailbox was sent, in a folder, so that it is still there after a restart.
import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/** One for each recipient. */
export interface Message {
  id: string;
  channel: 'email' | 'sms';
  from: string;
  to: string;
  subject: string;
  text: string;
  html: string;
  /** Not the images that are part of the HTML. */
  attachments: { filename: string; contentType: string; size: number; sha256: string }[];
  messageId: string | null;
  receivedAt: string;
}

export type Keep = (message: Omit<Message, 'id' | 'receivedAt'>, source?: Buffer) => Promise<void>;

export interface Store {
  keep: Keep;
  /** Oldest first. */
  messages(this: void, to?: string): Message[];
  /** A mail as it arrived, with its headers and attachments. */
  source(this: void, message: Message): Promise<Buffer>;
}

const byId = (a: Message, b: Message) => Number(a.id) - Number(b.id);

export async function openStore(folder: string): Promise<Store> {
  await mkdir(folder, { recursive: true });
  const messages: Message[] = [];
  for (const name of (await readdir(folder)).filter((file) => /^\d+\.json$/.test(file))) {
    messages.push(JSON.parse(await readFile(join(folder, name), 'utf8')) as Message);
  }
  let lastId = Number(messages.sort(byId).at(-1)?.id ?? 0);

  return {
    async keep(content, source) {
      const message = { id: String(++lastId), ...content, receivedAt: new Date().toISOString() };
      const path = join(folder, message.id);
      if (source) await writeFile(`${path}.eml`, source);
      await writeFile(`${path}.tmp`, JSON.stringify(message), { flush: true });
      await rename(`${path}.tmp`, `${path}.json`);
      messages.push(message);
      messages.sort(byId);
    },
    messages: (to) => messages.filter((message) => !to || message.to.toLowerCase() === to.toLowerCase()),
    source: ({ id }) => readFile(join(folder, `${id}.eml`)),
  };
}
