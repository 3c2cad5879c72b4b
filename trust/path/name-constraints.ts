// The names that an issuer may certify (RFC 5280, 4.2.1.10).
import { rememberFor } from '../recent.js';
import { EXTENSIONS, type ParsedCertificate } from '../x509/certificate.js';
import { type Ber, itemsOf, readBer, readOid, TAG } from '../x509/ber.js';
import { valueOf, withTag } from '../x509/parts.js';
import { directoryName, GENERAL_NAME, type GeneralName, nameKey, readGeneralName } from './name-key.js';

const EMAIL_ADDRESS = '1.2.840.113549.1.9.1';
const MAX_COMPARISONS = 100_000;

function readSubtrees(list: Ber | undefined): GeneralName[] {
  return (list ? itemsOf(list, list.tag) : []).map((subtree) => {
    const [base, ...bounds] = itemsOf(subtree);
    const isBounded = bounds.some(({ tag, content }) => tag !== 0x80 || content.some(Boolean));
    if (!base || isBounded) throw new Error('A subtree has a minimum or a maximum');
    return readGeneralName(base);
  });
}

const constraintsOf = rememberFor(({ extensions }: ParsedCertificate) => {
  const value = valueOf(extensions, EXTENSIONS.nameConstraints);
  const parts = value ? itemsOf(value) : [];
  return { permitted: readSubtrees(withTag(parts, 0xa0)), excluded: readSubtrees(withTag(parts, 0xa1)) };
});

const namesOf = rememberFor(({ subject, extensions }: ParsedCertificate): GeneralName[] => {
  const alternatives = valueOf(extensions, EXTENSIONS.subjectAlternativeName);
  const emails = itemsOf(readBer(subject))
    .flatMap((name) => itemsOf(name, TAG.set).map((attribute) => itemsOf(attribute)))
    .filter(([type]) => readOid(type) === EMAIL_ADDRESS)
    .map(([, value]) => ({ form: GENERAL_NAME.email, value: value?.content.toString('latin1') ?? '' }));
  const own = nameKey(subject) ? [directoryName(nameKey(subject))] : [];
  return [...own, ...emails, ...(alternatives ? itemsOf(alternatives).map(readGeneralName) : [])];
});

const asHost = (text: string) => text.toLowerCase().replace(/\.$/, '');

/** `.example.com` stands for the hosts under it, and `example.com` for that host alone. */
const isHost = (host: string, base: string) =>
  base === '' || (base.startsWith('.') ? asHost(host).endsWith(asHost(base)) : asHost(host) === asHost(base));

function isMailbox(address: string, base: string): boolean | undefined {
  const [at, baseAt] = [address.lastIndexOf('@'), base.lastIndexOf('@')];
  if (at === -1) return undefined;
  const isSameBox = baseAt === -1 || address.slice(0, at) === base.slice(0, baseAt);
  return isSameBox && isHost(address.slice(at + 1), base.slice(baseAt + 1));
}

function isInNetwork(address: string, base: string): boolean {
  const mask = Buffer.from(base.slice(address.length), 'latin1');
  const agrees = (bits: number, index: number) => ((address.charCodeAt(index) ^ base.charCodeAt(index)) & bits) === 0;
  return base.length === 2 * address.length && mask.every(agrees);
}

/** Undefined when that cannot be told, which counts against the name either way. */
function isWithin({ form, value }: GeneralName, base: string): boolean | undefined {
  switch (form) {
    case GENERAL_NAME.directory:
      return value.startsWith(base);
    case GENERAL_NAME.dns:
      return isHost(value, base) || isHost(value, `.${base}`);
    case GENERAL_NAME.email:
      return isMailbox(value, base);
    case GENERAL_NAME.uri: {
      const host = URL.canParse(value) ? new URL(value).hostname : '';
      return /^$|^\[|^[\d.]+$/.test(host) ? undefined : isHost(host, base);
    }
    case GENERAL_NAME.address:
      return isInNetwork(value, base);
    default:
      return undefined;
  }
}

export function permitsNames(issuer: ParsedCertificate, certificate: ParsedCertificate): boolean {
  const { permitted, excluded } = constraintsOf(issuer);
  const count = permitted.length + excluded.length;
  if (count === 0) return true;
  const names = namesOf(certificate);
  if (count * names.length > MAX_COMPARISONS) return false;
  return names.every((name) => {
    const against = (bases: GeneralName[]) =>
      bases.filter(({ form }) => form === name.form).map(({ value }) => isWithin(name, value));
    const allowing = against(permitted);
    return (allowing.length === 0 || allowing.includes(true)) && against(excluded).every((is) => is === false);
  });
}
