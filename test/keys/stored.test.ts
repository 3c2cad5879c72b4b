import { expect, test } from '@jest/globals';
import { storedJobs } from '../../backends/pdf/stored-jobs.js';
import { validate } from '../../trust/index.js';
import { testAuthority } from '../support/authority.js';

test.each(['both', 'crl'] as const)(
  'the last signer completes a CAdES file whose first seal has been replaced and revoked since (%s)',
  async (publishes) => {
    let ago = 60_000;
    const authority = await testAuthority({ publishes, clock: () => new Date(Date.now() - ago) });
    const terms = { ...authority, format: 'cades', uploadSize: 0, allowMissingRevocation: true } as const;
    const [old, next] = [await authority.issue(), await authority.issue()];
    const time = new Date(Date.now() - ago);
    const first = await storedJobs.sign({ ...terms, bytes: Buffer.from('Lease'), level: 'LT', signer: old, time });
    ago = 0;
    authority.revoke(old.certificate, { at: new Date(Date.now() - 30_000), reason: 'superseded' });
    const joining = { bytes: new Uint8Array(first.tail), joins: true, signer: next, time: new Date() };
    const { tail } = await storedJobs.sign({ ...terms, ...joining, level: 'LTA' });
    const { valid, signatures } = await validate(tail, { trustAnchors: authority.trustAnchors });
    expect({ valid, signatures }).toMatchObject({ valid: true, signatures: [{ level: 'LTA' }, { level: 'LTA' }] });
  },
);
