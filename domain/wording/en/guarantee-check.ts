export const guaranteeCheck = {
  guaranteeCheck: {
    how: 'To check a guarantee, choose its sealed PDF. To check a certificate of authenticity, enter the code on its first page: that file itself is not recognized here.',
    inForce: 'This guarantee is in force',
    ended: 'This guarantee is no longer in force',
    byCode:
      'This is how the guarantee stands today. Compare it with your certificate. If they differ, the certificate is out of date or not genuine: ask for a new one.',
    byFile:
      'Your file is the guarantee as it was sealed, unchanged. Part of its amount may have been paid or released since. The code on its certificate of authenticity shows what is left.',
    amended:
      'The terms have been amended since the guarantee was issued, so the sealed document alone does not give them all.',
    ref: 'Guarantor’s reference',
    date: 'Date of issue',
    expiry: 'Expiry',
    endOfDay: 'At the end of {date} ({zone})',
    unlimited: 'No expiry date',
    nominalAmount: 'Amount',
    version: 'Version of the terms',
    fingerprint: 'Fingerprint of the guarantee (SHA-256)',
    checkedAt: 'Checked on',
  },
} as const;
