/** Routes that answer with a file which they have just made, and store it only for a repeat of the request. */
import { Readable } from 'node:stream';
import { invalid } from '../../domain/errors.js';
import { safeName } from '../../domain/file-names.js';
import { limits } from '../../domain/limits.js';
import type { Caller } from '../../domain/organization/caller.js';
import { sha256 } from '../../domain/sha256.js';
import { once } from '../http/idempotency.js';
import type { Parts } from '../http/read-parts.js';
import { type Access, type Call, Download, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';

export interface MadeFile {
  bytes: Uint8Array;
  type: string;
  name: string;
  headers?: Record<string, string>;
}

/** Most answers hold the file that was sent. A repeat sends it again, so only what is around it is kept. */
type Kept = Omit<MadeFile, 'bytes'> & { around: string[] };

/** Left out of a request's fingerprint, which would otherwise give a short secret away to a search. */
export const SECRETS = ['pin', 'session', 'code', 'password'];

export function fileIn(parts: Parts): Parts[string][number] {
  const [file] = parts.file ?? [];
  if (file) return file;
  const message = "Is required. Send multipart/form-data, as in curl -F 'file=@contract.pdf'.";
  throw invalid([{ path: 'file', message }]);
}

function keep({ bytes, ...rest }: MadeFile, sent: Buffer | undefined): Kept {
  const made = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const at = sent ? made.indexOf(sent) : -1;
  const pieces = sent && at >= 0 ? [made.subarray(0, at), made.subarray(at + sent.length)] : [made];
  return { ...rest, around: pieces.map((piece) => piece.toString('base64')) };
}

function restore({ around, ...rest }: Kept, sent: Buffer | undefined): MadeFile {
  const pieces: Buffer[] = around.map((piece) => Buffer.from(piece, 'base64'));
  if (sent && pieces.length > 1) pieces.splice(1, 0, sent);
  return { ...rest, bytes: Buffer.concat(pieces) };
}

const caller = callerIn('trust');

/** With no scope, the router leaves repeats to the route. It keeps only JSON answers. */
const access: Access<Caller> = {
  ...caller,
  identify: async (request, dependencies) => ({ ...(await caller.identify(request, dependencies)), scope: null }),
};

type Declared<Body> = Pick<
  Route<Caller, unknown, Body>,
  'path' | 'operationId' | 'summary' | 'description' | 'body'
> & {
  /** The parts that it takes beside `file` and `data`. */
  moreParts?: string[];
  answer: string[];
  make(this: void, call: Call<Caller, unknown, Body>): Promise<MadeFile>;
};

export function fileRoute<Body extends object>({ make, moreParts = [], ...declared }: Declared<Body>): Route {
  const names = ['file', ...moreParts];
  const { fileBytes, bodyBytes } = limits;
  return route({
    ...declared,
    method: 'post',
    access,
    parts: { names, filesPerPart: 1, fileBytes, requestBytes: names.length * fileBytes + bodyBytes },
    async handle(call) {
      const { records, request, who, body, parts } = call;
      const sent = parts.file?.[0]?.bytes;
      // Both are turned into JSON only for a request that has an idempotency key.
      const content = {
        toJSON: () => [
          Object.entries(body).filter(([name]) => !SECRETS.includes(name)),
          names.map((part) => parts[part]?.map(({ name, bytes }) => [name, sha256(bytes)])),
        ],
      };
      const identity = { scope: who.organization.id, powers: who.scopes };
      const answer = (await once(records.idempotencyKeys, request, identity, content, async (seed) => {
        const made = await make({ ...call, seed });
        return { ...made, toJSON: () => keep(made, sent) };
      })) as MadeFile | Kept;

      const { bytes, type, name, headers = {} } = 'around' in answer ? restore(answer, sent) : answer;
      request.res?.set(headers);
      const stream = Readable.from([bytes], { objectMode: false });
      return new Download(stream, { type, name: safeName(name), size: bytes.length });
    },
  });
}
