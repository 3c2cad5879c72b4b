// A PKI that OpenSSL makes. Each certificate is NAME.pem, with its key in NAME.key.
import { X509Certificate } from 'node:crypto';
import { get, openssl, P256, put } from '../openssl.js';

export const DAY = 86_400_000;
export const inDays = (days: number) => new Date(Date.now() + days * DAY);
export const CA = ['basicConstraints=critical,CA:TRUE', 'keyUsage=critical,keyCertSign,cRLSign'];

export const der = (name: string): Uint8Array => new X509Certificate(get(`${name}.pem`)).raw;

/** `keyOf` names the certificate whose key it shares. `sections` is configuration that its extensions refer to. */
export function certify(name: string, issuer: string | null, extensions: string[] = [], options: any = {}) {
  const { subject = `/CN=${name}`, days = 30, keyOf, key = P256, digest = 'sha256', sections = '' } = options;
  const hints = ['subjectKeyIdentifier=hash', ...(issuer ? ['authorityKeyIdentifier=keyid'] : [])];
  put('pki.cnf', `[req]\ndistinguished_name=name\n[name]\n[own]\n${[...hints, ...extensions, sections].join('\n')}\n`);
  if (keyOf) put(`${name}.key`, get(`${keyOf}.key`));
  const keys = keyOf ? `-key ${name}.key` : `-newkey ${key} -keyout ${name}.key`;
  const signer = issuer ? ` -CA ${issuer}.pem -CAkey ${issuer}.key` : '';
  const command = `req -config pki.cnf -extensions own -x509 -utf8 -nodes -${digest} -days ${days} ${keys}`;
  openssl(`${command} -out ${name}.pem${signer}`, '-subj', subject);
  return der(name);
}

export const compact = (date: Date) => date.toISOString().replace(/[-:T]|\.\d+/g, '');

/** Each entry is `[name]`, or `[name, time, reason]` for a revoked certificate, with the reason as OpenSSL keeps it. */
function writeIndex(entries: any[][]) {
  const lines = entries.map(([name, time, reason]) => {
    const revoked = time ? [compact(time).slice(2), reason].filter(Boolean).join() : '';
    const { serialNumber } = new X509Certificate(get(`${name}.pem`));
    return `${time ? 'R' : 'V'}\t491231000000Z\t${revoked}\t${serialNumber}\tunknown\t/CN=${name}\n`;
  });
  put('index.txt', lines.join(''));
}

/** Also left in last.crl, as PEM. */
export function crlOf(signer: string, revoked: any[][] = [], options: any = {}): Uint8Array {
  const { from = new Date(), until = new Date(from.getTime() + DAY), number = '01', extensions = [] } = options;
  writeIndex(revoked);
  put('number.txt', number);
  const own = ['authorityKeyIdentifier=keyid', ...extensions].join('\n');
  put(
    'ca.cnf',
    `[ca]\ndefault_ca=it\n[it]\ndatabase=index.txt\ncrlnumber=number.txt\ndefault_md=sha256\n[own]\n${own}\n`,
  );
  const times = `-crl_lastupdate ${compact(from)} -crl_nextupdate ${compact(until)}`;
  openssl(`ca -config ca.cnf -gencrl -crlexts own -cert ${signer}.pem -keyfile ${signer}.key ${times} -out last.crl`);
  return Buffer.from(
    get('last.crl')
      .toString()
      .replaceAll(/-----.*-----/g, ''),
    'base64',
  );
}

/** OpenSSL's answer, valid for a day, to a request or about the certificate of that name. */
export function ocspOf(asked: string | Uint8Array, issuer: string, signer: string, entries: any[][], flags = '') {
  writeIndex(entries);
  if (typeof asked !== 'string') put('request.der', asked);
  const request = typeof asked === 'string' ? `-issuer ${issuer}.pem -cert ${asked}.pem` : '-reqin request.der';
  const responder = `-index index.txt -CA ${issuer}.pem -rsigner ${signer}.pem -rkey ${signer}.key -ndays 1`;
  openssl(`ocsp ${flags} ${request} ${responder} -noverify -respout response.der`.replace(/ +/g, ' '));
  return get('response.der');
}

/** Whether the command succeeds, for the OpenSSL commands that judge. */
export function accepts(command: string): boolean {
  try {
    openssl(command);
    return true;
  } catch (error: any) {
    if (!/verification failed|Response Verify Failure/.test(String(error.stderr))) throw error;
    return false;
  }
}

export const bundle = (file: string, names: string[]) => put(file, names.map((name) => get(`${name}.pem`)).join(''));
