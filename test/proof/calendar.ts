// A calendar on loopback. Its bytes are spelled out here, and not made by the code under test.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

const sized = (bytes: Buffer) => Buffer.concat([Buffer.of(bytes.length), bytes]);
const sha256 = (...parts: Buffer[]) => createHash('sha256').update(Buffer.concat(parts)).digest();
const [TIME, SIBLING] = [Buffer.from('6a0b1c2d', 'hex'), Buffer.alloc(32, 7)];

export const HEIGHT = 900_001;

export const pendingAnswer = (uri: string) =>
  Buffer.concat([
    Buffer.of(0xf1),
    sized(TIME),
    Buffer.from('0083dfe30d2ef90c8e', 'hex'),
    sized(sized(Buffer.from(uri))),
  ]);

export const blockAnswer = Buffer.concat([
  Buffer.of(0xf0),
  sized(SIBLING),
  Buffer.from('0808000588960d73d7190103a1f736', 'hex'),
]);

export async function startCalendar() {
  const calendar = {
    isUp: true,
    hasMined: false,
    /** The Merkle root that each submitted digest is to end in, as explorers show it. */
    roots: new Map<string, string>(),
    url: '',
    stop: () => server.close(),
  };
  const server = createServer(
    (request, response) => void buffer(request).then((body) => answer(request, body, response)),
  );
  function answer(request, body: Buffer, response) {
    if (!calendar.isUp) return void response.writeHead(503).end();
    if (request.method === 'POST' && request.url === '/digest') {
      calendar.roots.set(
        body.toString('hex'),
        sha256(sha256(TIME, body, SIBLING))
          .reverse()
          .toString('hex'),
      );
      return void response.end(pendingAnswer(calendar.url));
    }
    const digest = request.url!.replace(`/timestamp/${TIME.toString('hex')}`, '');
    if (calendar.hasMined && calendar.roots.has(digest)) response.end(blockAnswer);
    else response.writeHead(404).end();
  }
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  calendar.url = `http://127.0.0.1:${server.address().port}`;
  return calendar;
}
