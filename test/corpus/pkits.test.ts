// NIST's certificate path tests (PKITS).
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { validateCertificate } from '../../trust/index.js';
import { material } from './material.js';

const read = (name: string) => readFileSync(material('corpus', 'pkits', name));
const { trustAnchor, validationTime, cases } = JSON.parse(read('cases.json').toString());

/** An invalid case must fail for the reason that its name gives. */
const REASONS: [RegExp, string][] = [
  [/ee_signature/, 'INVALID_SIGNATURE'],
  [/notbefore/, 'NOT_YET_VALID'],
  [/notafter/, 'EXPIRED'],
  [/revoked|serial_number|crl_keys_test20|old_with_new|new_with_old/, 'CRL_STATUS_REVOKED'],
  [/crl_issuer_name|wrong_crl/, 'CRL_MISSING'],
  [/unknown_crl|nextupdate|crlsign|crl_keys_test21/, 'CRL_ERROR'],
  [/./, 'INVALID_PATH'],
];

test.each<any>(cases)('$id $name', async ({ name, leaf, intermediates, crls, valid }) => {
  for (const order of [(list) => list, (list) => list.toReversed()]) {
    const { status } = await validateCertificate(read(leaf), {
      trustAnchors: [read(trustAnchor)],
      intermediates: order(intermediates).map(read),
      crls: order(crls).map(read),
      at: new Date(validationTime),
      requireRevocation: true,
    });
    expect(status).toBe(valid ? 'GOOD' : REASONS.find(([pattern]) => pattern.test(name))![1]);
  }
});
