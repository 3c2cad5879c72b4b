/** Exact money: decimal strings outside, and whole minor units inside. */
import { z } from 'zod';

export interface Money {
  currency: string;
  /** With exactly the currency's decimals. */
  amount: string;
}

/** ISO 4217's minor units. `Intl` has those of everyday cash, which differ for a dozen currencies. */
const BY_DECIMALS = {
  0: 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF',
  2: `AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CNY COP
    CRC CUP CVE CZK DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GTQ GYD HKD HNL HTG HUF IDR ILS INR IRR
    JMD KES KGS KHR KPW KYD KZT LAK LBP LKR LRD LSL MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN
    NIO NOK NPR NZD PAB PEN PGK PHP PKR PLN QAR RON RSD RUB SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SVC SYP
    SZL THB TJS TMT TOP TRY TTD TWD TZS UAH USD UYU UZS VED VES WST XCD XCG YER ZAR ZMW ZWG`,
  3: 'BHD IQD JOD KWD LYD OMR TND',
  4: 'CLF UYW',
};

const DECIMALS = new Map(
  Object.entries(BY_DECIMALS).flatMap(([decimals, codes]) =>
    codes.split(/\s+/).map((code) => [code, Number(decimals)]),
  ),
);

export function toMinor({ currency, amount }: Money): bigint {
  const [whole = '', fraction = ''] = amount.split('.');
  return BigInt(whole + fraction.padEnd(DECIMALS.get(currency) ?? 0, '0'));
}

export function fromMinor(currency: string, minor: bigint): Money {
  const decimals = DECIMALS.get(currency) ?? 0;
  const digits = minor.toString().padStart(decimals + 1, '0');
  return { currency, amount: decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}` };
}

export const formatMoney = ({ currency, amount }: Money): string => `${currency} ${amount}`;

const HOW = 'Must be a decimal string of at most 15 whole digits, such as "1500.00", with no separator of thousands.';

export const money = z
  .object({
    currency: z.string().refine((code) => DECIMALS.has(code), 'Must be an ISO 4217 code, such as EUR.'),
    amount: z
      .string({ error: ({ input }) => (input === undefined ? undefined : HOW) })
      .regex(/^\d{1,15}(\.\d+)?$/, HOW),
  })
  .superRefine(({ currency, amount }, context) => {
    const decimals = DECIMALS.get(currency);
    const fault = (message: string): void => context.addIssue({ code: 'custom', path: ['amount'], message });
    // Also when they are zeros: "100.000" may well mean a hundred thousand.
    if (decimals !== undefined && (amount.split('.')[1]?.length ?? 0) > decimals)
      fault(`${currency} has ${decimals} decimals.`);
    else if (/^[0.]+$/.test(amount)) fault('Must be more than nothing.');
  })
  .meta({ id: 'Money' });

/** Writes a checked amount with its currency's decimals. */
export const normalized = (given: Money): Money => fromMinor(given.currency, toMinor(given));
