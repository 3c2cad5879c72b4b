// `countersign sign`: one signature from a PKCS#12 file, with no server.
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import {
  assertUsable,
  type Box,
  createSigner,
  describeCertificate,
  type FieldLock,
  type FileTerms,
  signFile,
} from '../trust/index.js';
import { digests, formats, levels, packagings } from '../trust/types.js';
import { UsageError } from './errors.js';
import { loadCredential } from './sign/credential.js';
import { assertApart, read, readIfGiven, writeAtomically } from './sign/files.js';
import { COMMON, COMMON_HELP, exitCodeOf, oneOf, TEXT, TEXTS, twoFiles } from './sign/flags.js';
import { withSources } from './sign/sources.js';

const HELP = `Usage: countersign sign IN OUT --p12 FILE [OPTIONS]

Signs IN and writes OUT, which may be IN. Earlier signatures stay valid.

  --p12 FILE            The key and its certificates, as .p12 or .pfx
  --p12-password TEXT   Its password. Other users of this machine can see a flag, so prefer
                        COUNTERSIGN_P12_PASSWORD, or leave both out to be asked
  --format NAME         pades, xades or cades (default: pades for a PDF, xades for XML, else cades)
  --packaging NAME      enveloped, enveloping or detached
  --level NAME          B, T, LT or LTA (default: B, and T with --tsa)
  --digest NAME         sha256 (default), sha384 or sha512
  --pss                 RSA-PSS, for an RSA key
  --name TEXT           Who signs (default: the name in the certificate)
  --reason TEXT         Why
  --location TEXT       Where
${COMMON_HELP}. The key's own root is one

For a PDF:
  --box PAGE,X,Y,W,H    Show the signature here: points from the top left of the page as it is
                        displayed. With neither this nor --field, the signature is invisible
  --field NAME          Sign this empty signature field
  --text TEXT           What to write in the box or field (default: the name)
  --image FILE          A PNG to show there instead
  --certify N           Certify it: 1 allows no change, 2 filling and signing, 3 annotations too
  --lock FIELD          Lock this field, or "*" for all. May be repeated

For CAdES and XAdES:
  --beside FILE         A detached or enveloping signature of IN, which this one joins
  --countersign N       IN is a CAdES signature: countersign its Nth signer
  --content FILE        What IN signs, if it is detached

Example: countersign sign lease.pdf signed.pdf --p12 ada.p12 --box 1,72,650,180,60`;

const OPTIONS = {
  ...COMMON,
  p12: TEXT,
  'p12-password': TEXT,
  format: TEXT,
  packaging: TEXT,
  level: TEXT,
  digest: TEXT,
  pss: { type: 'boolean' },
  name: TEXT,
  reason: TEXT,
  location: TEXT,
  box: TEXT,
  field: TEXT,
  text: TEXT,
  image: TEXT,
  certify: TEXT,
  lock: TEXTS,
  beside: TEXT,
  countersign: TEXT,
  content: TEXT,
} as const;

const parse = (args: string[]) => parseArgs({ args, options: OPTIONS, allowPositionals: true });
type Flags = ReturnType<typeof parse>['values'];

function parseBox(text: string): Box {
  const values = text.split(',').map((part) => (/^\s*\d+(\.\d+)?\s*$/.test(part) ? Number(part) : NaN));
  const [page = 0, x = NaN, y = NaN, width = 0, height = 0] = values;
  if (values.length === 5 && Number.isInteger(page) && page >= 1 && x >= 0 && y >= 0 && width > 0 && height > 0) {
    return { page, x, y, width, height };
  }
  throw new UsageError(`--box takes PAGE,X,Y,WIDTH,HEIGHT in points, such as 1,72,650,180,60, not "${text}".`);
}

const lockOn = (fields: string[]): FieldLock =>
  fields.includes('*') ? { action: 'all' } : { action: 'include', fields };

async function termsOf(flags: Flags, input: string, output: string): Promise<Omit<FileTerms, 'time'>> {
  const { box, field, text, image, lock, countersign, password, reason, location } = flags;
  if (text !== undefined && image !== undefined) throw new UsageError('Give --text or --image, not both.');
  if ((text ?? image) !== undefined && (box ?? field) === undefined) {
    throw new UsageError('--text and --image need --box, which says where to show them.');
  }
  if (countersign !== undefined && !/^[1-9]\d{0,2}$/.test(countersign)) {
    throw new UsageError(`--countersign takes a signer's number, from 1, not "${countersign}".`);
  }
  const certify = oneOf('certify', flags.certify, ['1', '2', '3']);
  const place = box === undefined ? {} : parseBox(box);
  return {
    // A file that is called a PDF and is none is damaged, and must not be signed as mere bytes.
    format:
      oneOf('format', flags.format, formats) ??
      ([input, output].some((path) => /\.pdf$/i.test(path)) ? 'pades' : undefined),
    packaging: oneOf('packaging', flags.packaging, packagings),
    algorithm: { digest: oneOf('digest', flags.digest, digests), padding: flags.pss ? 'pss' : undefined },
    appearance: (box ?? field) === undefined ? undefined : { ...place, text, image: await readIfGiven(image) },
    certification: certify && (Number(certify) as 1 | 2 | 3),
    lock: lock && lockOn(lock),
    countersign: countersign === undefined ? undefined : Number(countersign) - 1,
    beside: await readIfGiven(flags.beside),
    content: await readIfGiven(flags.content),
    fileName: basename(input),
    field,
    password,
    reason,
    location,
  };
}

async function sign(args: string[]): Promise<void> {
  const { values: flags, positionals } = parse(args);
  if (flags.help) return console.log(HELP);
  const [input, output] = twoFiles(positionals, 'the file to sign');
  if (!flags.p12) throw new UsageError('Give the key to sign with: --p12 FILE.');
  const level = oneOf('level', flags.level, levels) ?? (flags.tsa ? 'T' : 'B');
  if (level !== 'B' && !flags.tsa) throw new UsageError(`Level ${level} needs a timestamp: give --tsa URL.`);
  const terms = await termsOf(flags, input, output);
  const bytes = await read(input);
  const credential = await loadCredential(flags.p12, flags['p12-password']);
  const time = new Date();
  assertUsable(credential.chain, time);
  const certificate = describeCertificate(credential.chain[0] ?? new Uint8Array());
  const name = flags.name ?? certificate.commonName ?? certificate.subject;

  const signed = await withSources(flags, (sources) => {
    const trustAnchors = [...(sources.trustAnchors ?? []), ...credential.chain.slice(1).slice(-1)];
    return signFile(bytes, { ...terms, ...sources, trustAnchors, level, name, time, signer: createSigner(credential) });
  });
  if (signed.packaging === 'detached' && terms.countersign === undefined) await assertApart(input, output);
  await writeAtomically(output, signed.bytes);
  if (signed.hiddenFields.length > 0) {
    console.error("countersign: The PDF's certification allows no new visible field, so the signature is invisible.");
  }
  console.log(`Wrote ${output}, signed by ${name}.`);
}

export const signCommand = (args: string[]): Promise<number> => exitCodeOf('sign', () => sign(args));
