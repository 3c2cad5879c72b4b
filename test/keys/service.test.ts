import { constants, createHash, randomUUID, X509Certificate } from 'node:crypto';
import { Client, Connection } from '@temporalio/client';
import { beforeAll, expect, test } from '@jest/globals';
import { call, codeIn, form, ok, person, until } from '../support/client.js';
import { startProvider } from '../support/csc.js';
import { judgeWithPyhanko, pdfText, runTool } from '../support/judges.js';
import { onePagePdf, plainPdf } from '../support/pdfs.js';
import { testPkcs12, toPkcs12 } from '../support/pki.js';
import { drawing } from '../support/png.js';
import { sharedStack } from '../support/shared-stack.js';
import { testWith } from '../support/tools.js';
import { receiver } from '../delivery/receiver.js';
import { testAuthority } from '../support/authority.js';
import { AUTHORITY, get, makeCertificate, openssl, put } from '../trust/openssl.js';
import { HASH, isBy, organizationAt, parts, TEXT } from './caller.js';

const shared = sharedStack();
const organization = () => organizationAt(shared.stack);
let rootPem: string;

beforeAll(async () => {
  rootPem = String(await ok(call('GET', `${shared.stack.url}/pki/root.pem`)));
  put('root.pem', rootPem);
});

/** OpenSSL as an outside CA, which checks the CSR's signature. */
function issue(csr: string, days = 365, ...more: string[]) {
  put('key.csr', csr);
  put('use.cnf', 'keyUsage=critical,digitalSignature,nonRepudiation\n');
  const serial = `0x${randomUUID().slice(0, 8)}`;
  return openssl(
    `x509 -req -in key.csr -CA ca.pem -CAkey ca.key -days ${days} -set_serial ${serial} -extfile use.cnf`,
    ...more,
  );
}

testWith('openssl')('a key is enrolled with an outside CA, and renewed by thumbprint with its uses', async () => {
  const { ask, post, read, create, outcome, signs, api } = await organization();
  makeCertificate('ca', { extensions: AUTHORITY, days: 800 });
  const subject = [
    { attribute: 'c', value: 'NL' },
    { attribute: 'cn', value: 'Quill, Ink & Söhne' },
  ];
  const made = await create('Invoices', { subject, guards: { reason: true } });
  const path = `/keys/${made.id}`;
  expect(made).toMatchObject({ state: 'pending', store: 'local', certificate: null });
  expect(await signs({ key: 'Invoices', reason: 'Early' })).toBe('wrong_state');
  expect(await outcome('POST', '/keys', { name: 'Invoices', subject, algorithm: 'P-256' })).toBe('name_taken');
  expect(await outcome('POST', `${path}/finalize`, { certificate: String(get('ca.pem')) })).toBe(
    'certificate_unsuitable',
  );

  const first = issue(made.csr, 20);
  const key = await post(`${path}/finalize`, parts(Buffer.concat([get('ca.pem'), first])));
  expect(key).toMatchObject({ state: 'active', csr: null, problems: [{ code: 'certificate_expiring' }] });
  expect(key.certificate.chain).toEqual([String(first), String(get('ca.pem'))]);
  expect(await signs({ key: 'Invoices' })).toBe('reason_required');

  const renewing = await post('/keys/renew', { thumbprint: new X509Certificate(first).fingerprint });
  expect(await outcome('POST', '/keys/renew', { thumbprint: key.thumbprint })).toBe('wrong_state');
  const signHash = (reason: string) => post('/sign-hash', { key: made.id, hash: HASH, reason });
  expect(isBy(first, (await signHash('Old')).signature)).toBe(true);
  const second = issue(renewing.csr);
  const renewed = await post(`${path}/finalize`, { certificate: String(second), chain: [String(get('ca.pem'))] });
  expect(renewed).toMatchObject({ id: made.id, name: 'Invoices', uses: 1, guards: { reason: true }, problems: [] });
  expect(renewed.certificate.subject).toBe(key.certificate.subject);
  const { signature } = await signHash('New');
  expect([isBy(second, signature), isBy(first, signature)]).toEqual([true, false]);
  expect(await outcome('POST', `${path}/finalize`, { certificate: String(first) })).toBe('certificate_unsuitable');

  // This CA publishes no revocation data, so LT cannot be had.
  const signing = (level?: string) => outcome('POST', '/sign', parts(TEXT, { key: 'Invoices', reason: 'File', level }));
  expect([await signing('LT'), await signing()]).toEqual(['revocation_missing', 200]);

  await ok(ask('PATCH', path, { enabled: false }));
  expect(await signs({ key: 'Invoices', reason: 'Late' })).toBe('wrong_state');
  expect(await ok(ask('DELETE', path))).toMatchObject({ state: 'deleted', uses: 3, certificate: null });
  expect((await read('/keys')).keys).toEqual([]);
  const common = { keyId: made.id, apiKeyId: api.apiKey.split('.')[0], hash: HASH };
  expect((await read(`${path}/uses`)).uses).toMatchObject([
    { ...common, kind: 'cades', reason: 'File' },
    { ...common, kind: 'hash', reason: 'New', thumbprint: renewed.thumbprint },
    { ...common, kind: 'hash', reason: 'Old', thumbprint: key.thumbprint },
  ]);
});

test('a renewal can be given up, and a revoked certificate neither signs nor becomes the seal', async () => {
  const { ask, post, read, certified, outcome, signs } = await organization();
  const key = await certified('Spare');
  expect((await post('/keys/renew', { thumbprint: key.thumbprint })).csr).toContain('CERTIFICATE REQUEST');
  expect(await ok(ask('DELETE', `/keys/${key.id}/csr`))).toEqual(key);
  await post(`/issued-certificates/${key.certificate.serialNumber}/revoke`, { reason: 'keyCompromise' });
  expect(await signs({ key: 'Spare' })).toBe('certificate_revoked');
  expect(await outcome('PATCH', `/keys/${key.id}`, { seal: true })).toBe('certificate_revoked');
  expect((await read('/keys')).keys).toMatchObject([{ state: 'revoked', problems: [{ code: 'certificate_revoked' }] }]);
  const withoutIssuers = { certificate: key.certificate.chain[0] };
  expect(await outcome('POST', `/keys/${key.id}/finalize`, withoutIssuers)).toBe('certificate_revoked');
  await post('/keys/renew', { thumbprint: key.thumbprint });
  expect(await post(`/keys/${key.id}/certify`)).toMatchObject({ state: 'active', problems: [] });
  expect(await signs({ key: 'Spare' })).toBe(200);
});

test('the built-in CA certifies no other organization, and knows its own issuer when it validates', async () => {
  const { post, certified, outcome, name } = await organization();
  const claimed = { CN: 'Clerk', '2.5.4.10': 'Another Bank', OrganizationIdentifier: 'NTRNL-1' };
  const subject = Object.entries(claimed).map(([attribute, value]) => ({ attribute, value }));
  const { certificate } = await certified('Clerk', { subject });
  expect(certificate.subject).toBe(`CN=Clerk, O=${name}`);
  expect((await post('/certificates/validate', { certificate: certificate.chain[0] })).status).toBe('GOOD');

  const signed = await post('/sign', parts(TEXT, { key: 'Clerk', level: 'T' }));
  const isValid = async (data: object) => (await post('/validate', parts(signed, data))).valid;
  const trustAnchors = [(await testAuthority()).rootPem];
  expect([await isValid({ requireRevocation: true }), await isValid({ trustAnchors })]).toEqual([true, false]);
  expect(await outcome('POST', '/validate', parts(signed, { password: 'x' }))).toBe('invalid_request');
});

test("the seal's answer says when its files fall short of LTA, and when it is revoked", async () => {
  const { ask, post, certified, api } = await organization();
  const untrusted = toPkcs12(await (await testAuthority()).issue(), 'x');
  expect((await ok(api.request('PUT', '/seal', form(untrusted, { password: 'x' })))).problems).toEqual([
    { code: 'revocation_missing', detail: expect.stringContaining('short of LTA') },
  ]);
  const key = await certified('Stamp');
  await ok(ask('PATCH', `/keys/${key.id}`, { seal: true }));
  expect(await api.get('/seal')).toMatchObject({ fingerprint: key.thumbprint, problems: [] });
  await post(`/issued-certificates/${key.certificate.serialNumber}/revoke`, { reason: 'superseded' });
  expect((await api.get('/seal')).problems).toMatchObject([{ code: 'certificate_revoked' }]);
});

testWith('openssl')('a certificate with an empty subject is renewed only with a new one', async () => {
  const { post, create, outcome } = await organization();
  const { id, csr } = await create('Nameless');
  makeCertificate('ca', { extensions: AUTHORITY });
  const { thumbprint } = await post(`/keys/${id}/finalize`, { certificate: String(issue(csr, 20, '-subj', '/')) });
  expect(await outcome('POST', '/keys/renew', { thumbprint })).toBe('option_invalid');
  expect(await outcome('POST', '/keys/renew', { thumbprint, subject: [{ attribute: 'CN', value: 'Named' }] })).toBe(
    200,
  );
});

test('a PIN locks after five wrong tries however they arrive, and a repeat neither checks it nor counts', async () => {
  const { ask, post, read, certified, outcome, signs } = await organization();
  expect(await outcome('POST', '/keys', { name: 'Bare', pin: '2468' })).toBe('invalid_request');
  const { id } = await certified('Payroll', { guards: { pin: '2468' } });
  const terms = { key: 'Payroll' };
  expect(await signs(terms)).toBe('pin_required');
  const burst = await Promise.all(Array.from({ length: 7 }, (_, n) => signs({ ...terms, pin: `000${n}` })));
  expect(burst.map(String).toSorted()).toEqual([...Array(3).fill('blocked'), ...Array(4).fill('pin_wrong')]);
  expect(await signs({ ...terms, pin: '2468' })).toBe('blocked');
  expect(await post(`/keys/${id}/unlock`)).toMatchObject({ state: 'active' });

  const signing = (key: string, pin: string, bytes = TEXT) =>
    ask('POST', '/sign', parts(bytes, { ...terms, level: 'B', pin }), { 'Idempotency-Key': key });
  const answers = await Promise.all([signing('one', '2468'), signing('one', '2468')]);
  // A conflict here would tell a wrong PIN from the right one, with no lock.
  answers.push(await signing('one', '0000'));
  for (const { status, bytes, headers } of answers) {
    expect([status, headers.get('Signature-Format'), bytes]).toEqual([200, 'cades', answers[0].bytes]);
  }
  expect(
    (await runTool('openssl', ['cms', '-verify', '-noverify', '-inform', 'DER', '-in', answers[2].bytes])).stdout,
  ).toEqual(TEXT);
  expect((await signing('one', '2468', Buffer.from('Another'))).body.code).toBe('idempotency_conflict');
  expect((await read(`/keys/${id}`)).uses).toBe(1);

  expect(await outcome('PATCH', `/keys/${id}`, { guards: {} })).toBe('pin_required');
  await ok(ask('PATCH', `/keys/${id}`, { guards: { pin: '1357' }, pin: '2468' }));
  expect([await signs({ ...terms, pin: '2468' }), await signs({ ...terms, pin: '1357' })]).toEqual(['pin_wrong', 200]);
});

test('a code by mail or SMS opens a session of that key alone, for many signatures', async () => {
  const { ask, post, read, certified, outcome, signs, api, name } = await organization();
  const { email } = person('Bo Quill');
  const byMail = await certified('Treasury', { guards: { code: { email } } });
  const bySms = await certified('Board', { guards: { code: { phoneNumber: '+31 6 1234 5678', locale: 'nl' } } });
  expect(await signs({ key: 'Treasury' })).toBe('code_required');
  for (const { id } of [byMail, bySms]) await post(`/keys/${id}/otp`);
  expect(await outcome('POST', `/keys/${byMail.id}/otp`)).toBe('too_soon');
  const [[mail], [sms]] = [await api.mail(email), await api.mail('+31612345678')];
  expect(mail.text).toContain(`the key “Treasury” of ${name}`);
  expect(sms.text).toMatch(/^\d{6} is uw code .* "Board"/);

  const code = /^\d{6}$/m.exec(mail.text)![0];
  const confirm = (typed: string) =>
    ask('POST', `/keys/${byMail.id}/otp/verify`, { code: typed }, { 'Idempotency-Key': 'one' });
  const { session, expiresAt } = await ok(confirm(code));
  expect((await confirm(code)).body.session).toBe(session);
  expect((await confirm(code === '000000' ? '111111' : '000000')).body.code).toBe('idempotency_conflict');
  expect(Date.parse(expiresAt) - Date.now()).toBeLessThanOrEqual(180_000);
  expect(await outcome('POST', `/keys/${byMail.id}/otp/verify`, { code })).toBe('code_expired');
  const { signatures, chain } = await post('/sign-hash', { key: 'Treasury', session, hashes: [HASH, HASH] });
  expect(signatures.map((signature: string) => isBy(chain[0], signature))).toEqual([true, true]);
  expect([await signs({ key: 'Treasury', session }), await signs({ key: 'Board', session })]).toEqual([
    200,
    'code_required',
  ]);
  expect((await read(`/keys/${byMail.id}`)).uses).toBe(3);

  const tries = (typed: string) => outcome('POST', `/keys/${bySms.id}/otp/verify`, { code: typed });
  const told = [];
  for (let n = 0; n < 5; n++) told.push(await tries(codeIn(sms) === '000000' ? '111111' : '000000'));
  expect([...told, await tries(codeIn(sms))]).toEqual([...Array(4).fill('code_wrong'), 'blocked', 'blocked']);
});

test("a provider's credential signs as a key, and its wrong PIN goes to the provider once", async () => {
  const { post, read, outcome, signs } = await organization();
  const provider = await startProvider();
  try {
    await provider.enrol('ada', { name: 'Ada Quill', pin: '482913', code: true });
    const link = { name: 'Ada', provider: (await post('/providers', provider.terms(2))).id, credentialId: 'ada' };
    expect(await outcome('POST', '/keys/link', { ...link, guards: { pin: '2468' } })).toBe('invalid_request');
    const { id, certificate } = await post('/keys/link', link);
    const proofs = async (pin: string) => {
      await post(`/keys/${id}/otp`);
      return { key: 'Ada', pin, code: provider.lastCode('ada') };
    };
    const { signatures } = await post('/sign-hash', { hashes: [HASH, HASH], ...(await proofs('482913')) });
    expect(signatures.map((signature: string) => isBy(certificate.chain[0], signature))).toEqual([true, true]);
    const signed = await post('/sign', parts(TEXT, { level: 'T', ...(await proofs('482913')) }));
    expect((await post('/validate', form(signed))).signatures).toMatchObject([{ integrity: 'intact', level: 'T' }]);
    expect(await signs(await proofs('000000'))).toBe('pin_wrong');
    expect([provider.count('credentials/authorize'), (await read(`/keys/${id}`)).uses]).toEqual([3, 3]);
    expect(await outcome('PATCH', `/keys/${id}`, { seal: true })).toBe('wrong_state');

    const asked = [];
    for (let n = 0; n < 8; n++) asked.push(await outcome('POST', `/keys/${id}/otp`));
    expect(asked).toEqual([...Array(7).fill(200), 'too_many_tries']);

    await provider.enrol('bo', { name: 'Bo Quill', user: 'bo', pin: '482913' });
    await post('/keys/link', { ...link, name: 'Bo', credentialId: 'bo' });
    const wrong = { key: 'Bo', pin: '111111' };
    expect([await signs(wrong), await signs(wrong), await outcome('POST', '/sign', parts(TEXT, wrong))]).toEqual(
      Array(3).fill('pin_wrong'),
    );
    expect(provider.count('credentials/authorize', 'bo')).toBe(1);
    expect(await signs({ key: 'Bo', pin: '482913' })).toBe(200);
    expect((await read(`/providers/${link.provider}/credentials?userId=bo`)).credentials[0].problems).toMatchObject([
      { code: 'revocation_missing' },
    ]);
  } finally {
    await provider.stop();
  }
});

testWith('openssl')(
  'a profile binds a request, and each signature names the version that it was made under',
  async () => {
    const { ask, post, read, certified, outcome, signs } = await organization();
    const [own, p12] = [await certified('Own'), await testPkcs12({ password: 'x' })];
    const outside = await post('/keys/import', parts(p12.bytes, { name: 'Outside', password: 'x' }));
    const terms = { format: 'cades', level: ['B', 'T'], digest: 'sha384', key: ['Own', 'Outside'] };
    const more = {
      policy: { oid: '2.999.7', hash: HASH },
      requiredIssuers: [rootPem],
      timestampAuthorities: ['built-in'],
    };
    const first = await post('/profiles', { name: 'invoices', ...terms, ...more });
    expect(first).toMatchObject({ version: 1, enabled: true, key: [own.id, outside.id] });
    for (const wrong of [{ timestampAuthorities: ['nobody'] }, { packaging: 'enveloped' }, { level: 'X' }]) {
      expect(await outcome('POST', '/profiles', { name: 'odd', ...terms, ...wrong })).toBe('invalid_request');
    }
    expect(await outcome('POST', '/profiles', { name: 'invoices' })).toBe('name_taken');
    expect(await outcome('PATCH', `/profiles/${first.id}`, { enabled: true, level: 'B' })).toBe('invalid_request');

    const good = { profile: 'invoices', key: 'Own', level: 'T' };
    for (const wrong of [
      { level: null },
      { level: 'LTA' },
      { digest: 'sha256' },
      { key: 'seal' },
      { key: 'Outside' },
    ]) {
      expect(await outcome('POST', '/sign', parts(TEXT, { ...good, ...wrong }))).toBe('profile_violated');
    }
    expect(await signs(good)).toBe('profile_violated');
    const { headers, bytes } = await ask('POST', '/sign', parts(TEXT, good));
    expect(headers.get('Signature-Profile')).toBe('invoices/1');
    put('signed.p7m', bytes);
    expect(String(openssl('asn1parse -inform DER -in signed.p7m'))).toMatch(/sha384.*:2\.999\.7\n.*timeStampToken/s);
    expect((await post('/validate', form(bytes))).signatures).toMatchObject([{ profile: 'invoices/1', level: 'T' }]);

    await post(`/profiles/${first.id}/versions`, { key: 'seal', digest: 'sha512', padding: 'pss' });
    expect(await read(`/profiles/${first.id}`)).toEqual({ ...first, enabled: false });
    expect(await signs({ profile: 'invoices/1' })).toBe('wrong_state');
    const hash = createHash('sha512').update(TEXT).digest('base64');
    const { signature, chain } = await post('/sign-hash', { profile: 'invoices', hash });
    expect(isBy(chain[0], signature, { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 64 }, 'sha512')).toBe(
      true,
    );
    expect((await read('/uses')).uses).toMatchObject([
      { profile: 'invoices/2', keyId: null },
      { profile: 'invoices/1', keyId: own.id },
    ]);
    await ok(ask('PATCH', `/profiles/${first.id}`, { enabled: true }));
    expect((await read('/profiles?enabled=true')).profiles).toEqual([first]);
  },
);

testWith('pyhanko', 'pdftotext')('a PDF is certified in its own field, signed in a box, and extended', async () => {
  const { post, certified, outcome, name } = await organization();
  const widget = '<</Type /Annot /Subtype /Widget /FT /Sig /T (Buyer) /F 4 /Rect [50 50 250 110] /P 3 0 R>>';
  const blank = onePagePdf({ catalog: '/AcroForm <</Fields [6 0 R]>>', page: '/Annots [6 0 R]', objects: [widget] });
  const fieldsOf = async (bytes: Uint8Array) => (await post('/signature-fields', form(bytes))).fields;
  expect(await fieldsOf(blank)).toMatchObject([{ name: 'Buyer', holds: null, signable: true }]);
  const closed = await post('/sign', parts(blank, { field: 'Buyer', certification: 1, lock: { action: 'all' } }));
  expect((await fieldsOf(closed))[0]).toMatchObject({ holds: 'signature', signerName: name });
  expect(await outcome('POST', '/sign', parts(closed))).toBe('pdf_certified');

  await certified('Ada Quill');
  const appearance = { page: 1, x: 60, y: 600, width: 220, height: 70, image: drawing() };
  // pyHanko's long-term check wants a timestamp inside the signature, which extending a PDF cannot add.
  const basic = await post('/sign', parts(await plainPdf(), { key: 'Ada Quill', level: 'T', appearance }));
  expect(await pdfText(basic)).toContain('Signed by Ada Quill');
  const extended = await post('/extend', parts(basic, { level: 'LTA' }));
  const stamped = await post('/timestamps', parts(extended, { format: 'pdf' }));
  expect(stamped.length).toBeGreaterThan(extended.length);
  const judged = [closed, stamped].map((bytes) => judgeWithPyhanko(bytes, { rootPem, longTermDays: 3650 }));
  const holds = [{ intact: true, trusted: true, changesAllowed: true, longTerm: 'holds' }];
  expect(await Promise.all(judged)).toMatchObject([holds, holds]);
});

testWith('openssl', 'xmlsec1')('other files are signed as XAdES or CAdES, and anything is timestamped', async () => {
  const { ask, post, outcome } = await organization();
  const xml = await post('/sign', parts(Buffer.from('<invoice total="10.00"/>')));
  const trusted = ['--trusted-pem', Buffer.from(rootPem), '--id-attr:Id', 'SignedProperties'];
  expect((await runTool('xmlsec1', ['--verify', ...trusted, xml])).stderr).toMatch(/^OK$/m);
  expect(String(xml)).toContain('ArchiveTimeStamp');

  const detached = await ask('POST', '/sign', parts(TEXT, { packaging: 'detached', level: 'B' }, 'Übersicht.txt'));
  expect(detached.headers.get('Content-Disposition')).toMatch(/bersicht\.txt\.p7s/);
  expect(await outcome('POST', '/extend', parts(detached.bytes, { level: 'LTA' }))).toBe('content_required');
  put('long.p7s', await post('/extend', parts(detached.bytes, {}, 'a.p7s', { content: TEXT })));
  put('text', TEXT);
  const check = 'cms -verify -binary -inform DER -purpose any -CAfile root.pem';
  expect(openssl(`${check} -in long.p7s -content text`)).toEqual(TEXT);
  put('twice.p7m', await post('/sign', parts(await post('/sign', parts(TEXT, { level: 'B' })), { countersign: 0 })));
  expect(openssl(`${check} -in twice.p7m`)).toEqual(TEXT);
  expect(String(openssl('asn1parse -inform DER -in twice.p7m'))).toContain('countersignature');

  for (const body of [parts(TEXT, { digest: 'sha512' }), { hash: HASH }]) {
    put('text.tsr', await post('/timestamps', body));
    expect(String(openssl('ts -verify -in text.tsr -data text -CAfile root.pem'))).toContain('Verification: OK');
  }
  const tsd = await post('/timestamps', parts(TEXT, { format: 'tsd' }));
  expect([tsd.includes(TEXT), (await post('/validate', form(tsd))).documentTimestamps]).toMatchObject([
    true,
    [{ integrity: 'intact' }],
  ]);
  expect(await outcome('POST', '/timestamps', { hash: HASH, format: 'tsd' })).toBe('invalid_request');
  expect(await outcome('POST', '/timestamps', { hash: HASH, timestampAuthorities: ['x'] })).toBe('invalid_request');
  expect(await outcome('POST', '/sign', parts(TEXT, { field: 'Buyer' }))).toBe('option_invalid');
  expect(await outcome('POST', '/sign', parts(Buffer.alloc(0)))).toBe('file_empty');
  expect(await outcome('POST', '/sign', {})).toBe('invalid_request');
});

test("a key's and a seal's expiry reach a webhook, once for each threshold", async () => {
  const { post, api } = await organization();
  const hook = await receiver();
  const webhook = await ok(api.request('POST', '/webhooks', { url: hook.url, events: ['key.*'] }));
  const authority = await testAuthority();
  const ending = async (days: number) =>
    toPkcs12(await authority.issue({ term: { hours: 24 * (days + 1) + 12 } }), 'x');
  const key = await post('/keys/import', parts(await ending(20), { name: 'Old', password: 'x' }));
  await post('/keys/import', parts(await ending(90), { name: 'Young', password: 'x' }));
  await ok(api.request('PUT', '/seal', form(await ending(5), { password: 'x' })));

  const connection = await Connection.connect({ address: shared.stack.temporalAddress });
  const upkeep = () =>
    new Client({ connection }).workflow.execute('upkeep', { taskQueue: 'countersign', workflowId: randomUUID() });
  await upkeep()
    .then(upkeep)
    .finally(() => connection.close());
  expect((await api.get(`/webhooks/${webhook.id}/deliveries`)).deliveries).toHaveLength(2);
  await until('both warnings', async () => hook.requests.length === 2);
  const bodies = hook.requests.map(({ body }) => JSON.parse(body)).sort((a, b) => a.data.daysLeft - b.data.daysLeft);
  expect(bodies).toMatchObject([
    { type: 'key.expiring', data: { keyId: null, seal: true, daysLeft: 5 } },
    { type: 'key.expiring', data: { keyId: key.id, name: 'Old', thumbprint: key.thumbprint, daysLeft: 20 } },
  ]);
});
