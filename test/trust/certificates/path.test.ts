import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { validateCertificate } from '../../../trust/index.js';
import { nameKey } from '../../../trust/path/name-key.js';
import { qualifiedStatementsOf } from '../../../trust/path/qualified.js';
import { oid, sequence, setOf, tagged } from '../../../trust/x509/der.js';
import { testWith } from '../../support/tools.js';
import { accepts, bundle, CA, certify, der, inDays } from './pki.js';

const withOpenssl = testWith('openssl');
let made: Uint8Array | undefined;
const root = () => (made ??= certify('root', null, CA, { days: 100 }));

/** Our status, which must be GOOD exactly when `openssl verify` accepts the certificate. */
async function statusOf(name: string, pool: string[], at?: Date) {
  const { status } = await validateCertificate(der(name), { trustAnchors: [root()], intermediates: pool.map(der), at });
  bundle('pool.pem', [...pool, 'root']);
  const time = at ? ` -attime ${Math.floor(at.getTime() / 1000)}` : '';
  const isAccepted = accepts(`verify -trusted root.pem -untrusted pool.pem -policy 2.5.29.32.0${time} ${name}.pem`);
  expect({ name, isAccepted }).toEqual({ name, isAccepted: status === 'GOOD' });
  return status;
}

describe('as openssl verify does', () => {
  withOpenssl('issuers, dates and critical extensions are checked', async () => {
    root();
    certify('last-ca', 'root', ['basicConstraints=critical,CA:TRUE,pathlen:0']);
    certify('one-too-many', 'last-ca', CA);
    certify('rollover', 'last-ca', CA, { subject: '/CN=LAST-CA' });
    certify('holder', 'root', ['basicConstraints=CA:FALSE']);
    certify('crls-only', 'root', [CA[0]!, 'keyUsage=cRLSign']);
    const pool = ['rollover', 'one-too-many', 'holder', 'last-ca', 'crls-only'];
    const under = (issuer, extensions?) => (certify('leaf', issuer, extensions), statusOf('leaf', pool));
    expect(await under('one-too-many')).toBe('INVALID_PATH');
    expect(await under('holder')).toBe('INVALID_PATH');
    expect(await under('crls-only')).toBe('INVALID_PATH');
    expect(await under('last-ca', ['1.2.3.4=critical,ASN1:NULL'])).toBe('INVALID_PATH');
    expect(await under(null)).toBe('SELF_SIGNED');
    expect(await under('rollover', ['1.2.3.4=ASN1:NULL'])).toBe('GOOD');
    expect(await statusOf('leaf', ['last-ca'])).toBe('INVALID_PATH');
    expect(await statusOf('leaf', pool, inDays(31))).toBe('EXPIRED');
    expect(await statusOf('leaf', pool, inDays(-1))).toBe('NOT_YET_VALID');
  });

  withOpenssl('name constraints hold for each form of name', async () => {
    root();
    const permitted = [
      'DNS:example.com',
      'email:.example.com',
      'URI:.example.com',
      'IP:192.0.2.0/255.255.255.0',
      'dirName:base',
    ];
    const constraints = [...permitted.map((name) => `permitted;${name}`), 'excluded;DNS:bank.example.com'];
    certify('bound', 'root', [...CA, `nameConstraints=critical,${constraints.join()}`], {
      sections: '[base]\nO=Example',
    });
    const cases = [
      [
        'GOOD',
        '/O=EXAMPLE/CN=Ada',
        'DNS:www.example.com,email:ada@mail.example.com,URI:https://a.example.com:8/b,IP:192.0.2.7',
      ],
      ['INVALID_PATH', '/O=Example Two/CN=Ada', 'DNS:example.com'],
      ['INVALID_PATH', '/O=Example/emailAddress=ada@example.test', 'DNS:example.com'],
      ...[
        'DNS:notexample.com',
        'DNS:www.BANK.example.com',
        'email:ada@example.com',
        'URI:https://example.test/.example.com',
        'IP:192.0.3.7',
      ].map((name) => ['INVALID_PATH', '/O=Example/CN=Ada', name]),
    ];
    for (const [status, subject, names] of cases) {
      certify('leaf', 'bound', [`subjectAltName=${names}`], { subject });
      expect([subject, names, await statusOf('leaf', ['bound'])]).toEqual([subject, names, status]);
    }
  });

  withOpenssl('a required policy must run down the path, through mappings where they are allowed', async () => {
    root();
    const strict = [...CA, 'certificatePolicies=1.2.3.1', 'policyConstraints=critical,requireExplicitPolicy:0'];
    const mapping = [...CA, 'certificatePolicies=1.2.3.1', 'policyMappings=1.2.3.1:1.2.3.2'];
    certify('strict', 'root', strict);
    certify('mapping', 'strict', mapping);
    certify('stricter', 'root', [
      ...strict.slice(0, -1),
      `${strict.at(-1)},inhibitPolicyMapping:0`,
      'inhibitAnyPolicy=0',
    ]);
    certify('barred', 'stricter', mapping);
    for (const [issuer, policy, status] of [
      ['strict', '1.2.3.1', 'GOOD'],
      ['strict', '2.5.29.32.0', 'GOOD'],
      ['strict', '1.2.3.2', 'INVALID_PATH'],
      ['mapping', '1.2.3.2', 'GOOD'],
      ['mapping', '1.2.3.1', 'INVALID_PATH'],
      ['stricter', '2.5.29.32.0', 'INVALID_PATH'],
      ['barred', '1.2.3.2', 'INVALID_PATH'],
    ]) {
      certify('leaf', issuer!, [`certificatePolicies=${policy}`]);
      const found = await statusOf('leaf', ['strict', 'mapping', 'stricter', 'barred']);
      expect([issuer, policy, found]).toEqual([issuer, policy, status]);
    }
  });
});

withOpenssl('the path that holds is found in any order of a pool with dead ends and loops', async () => {
  root();
  const same = { subject: '/CN=ca', keyOf: 'ca' };
  const pool = [
    certify('ca', 'root', CA, { days: 60 }),
    certify('expired', 'root', CA, { ...same, days: 1 }),
    certify('no-ca', 'root', ['basicConstraints=CA:FALSE'], same),
    certify('namesake', 'root', CA, { subject: '/CN=ca' }),
    certify('partner', 'ca', CA),
    certify('cross', 'partner', CA, same),
    certify('own-root', null, CA, same),
  ];
  const leaf = certify('leaf', 'ca');
  const check = async (intermediates) => {
    const { status, path } = await validateCertificate(leaf, { trustAnchors: [root()], intermediates, at: inDays(5) });
    expect([status, ...path.map(({ commonName }) => commonName)]).toEqual(['GOOD', 'leaf', 'ca', 'root']);
  };
  await fc.assert(fc.asyncProperty(fc.shuffledSubarray(pool, { minLength: pool.length }), check), {
    seed: 6,
    numRuns: 30,
  });

  const options = { trustAnchors: [root()], intermediates: pool };
  expect(await validateCertificate(leaf, { intermediates: pool })).toMatchObject({ status: 'INVALID_PATH', path: [] });
  expect(await validateCertificate(root(), options)).toMatchObject({ status: 'SELF_SIGNED' });
  const forged = Buffer.from(leaf);
  forged.write('loaf', forged.indexOf('leaf'));
  expect(await validateCertificate(forged, options)).toMatchObject({ status: 'INVALID_SIGNATURE' });
  await expect(validateCertificate(leaf, { at: new Date('soon') })).rejects.toMatchObject({ code: 'option_invalid' });

  const flood = Array.from({ length: 11_000 }, (_, index) => Buffer.concat([pool[0]!, Buffer.from(String(index))]));
  await expect(validateCertificate(leaf, { intermediates: flood })).rejects.toMatchObject({ code: 'file_too_complex' });
});

withOpenssl('qualified statements are a claim until a trusted list confirms them', async () => {
  const list = (...more) => ({
    sections: `[qc]\n${['compliance', 'qscd', 'type', 'limit', 'years', ...more].map((id) => `${id}=SEQUENCE:${id}`).join('\n')}
      [compliance]\nid=OID:0.4.0.1862.1.1\n[qscd]\nid=OID:0.4.0.1862.1.4
      [type]\nid=OID:0.4.0.1862.1.6\nvalue=SEQUENCE:types\n[types]\nseal=OID:0.4.0.1862.1.6.2
      [limit]\nid=OID:0.4.0.1862.1.2\nvalue=SEQUENCE:money\n[money]\nc=PRINTABLE:EUR\na=INTEGER:25\ne=INTEGER:3
      [years]\nid=OID:0.4.0.1862.1.3\nvalue=INTEGER:20
      [law]\nid=OID:0.4.0.1862.1.7\nvalue=SEQUENCE:countries\n[countries]\nc=PRINTABLE:CH`,
  });
  const extension = ['1.3.6.1.5.5.7.1.3=critical,ASN1:SEQUENCE:qc'];
  const issuer = root();
  const leaf = certify('leaf', 'root', extension, list());
  expect(qualifiedStatementsOf(leaf)).toEqual({
    qualified: true,
    qscd: true,
    types: ['seal'],
    legislation: [],
    limit: { currency: 'EUR', amount: '25000' },
    retentionYears: 20,
    disclosureUrls: [],
  });
  expect(qualifiedStatementsOf(certify('swiss', 'root', extension, list('law')))).toMatchObject({
    qualified: false,
    legislation: ['CH'],
  });

  const term = (from, until, more = {}) => ({
    from: inDays(from),
    until: until && inDays(until),
    kind: 'ca',
    qualified: true,
    ...more,
  });
  const under = async (certificate, ...terms) => {
    const trustAnchors = [terms.length > 0 ? { certificate: issuer, terms } : issuer];
    const { status, qualified } = await validateCertificate(certificate, { trustAnchors, at: inDays(10) });
    return [status, qualified.confirmed];
  };
  expect(await under(leaf, term(-1, null))).toEqual(['GOOD', true]);
  expect(await under(leaf)).toEqual(['GOOD', false]);
  expect(await under(certify('plain', 'root'), term(-1, null))).toEqual(['GOOD', false]);
  expect(await under(leaf, term(-1, 5, { qualified: false }), term(5, null))).toEqual(['GOOD', false]);
  expect(await under(leaf, term(-1, 5))).toEqual(['INVALID_PATH', false]);
  expect(await under(leaf, term(-1, null, { kind: 'tsa' }))).toEqual(['INVALID_PATH', false]);
});

test('names match whatever their case, spacing and string type, and in no other way', () => {
  const name = (...values: Uint8Array[]) =>
    nameKey(sequence(...values.map((value) => setOf(sequence(oid('2.5.4.3'), value)))));
  const utf8 = (text: string) => tagged(0x0c, Buffer.from(text));
  const words = fc.array(fc.stringMatching(/^[a-zäßж=.0-9]{1,6}$/), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(words, (parts) => {
      const text = parts.join(' ');
      const loud = Buffer.from(` ${parts.join('  ').toUpperCase()} `, 'utf16le').swap16();
      expect(name(tagged(0x1e, loud))).toBe(name(utf8(text)));
      expect(name(utf8(`${text}x`))).not.toBe(name(utf8(text)));
      expect(name(utf8(`${text}\n2.5.4.3=${text}`))).not.toBe(name(utf8(text), utf8(text)));
    }),
    { seed: 6, numRuns: 100 },
  );
});
