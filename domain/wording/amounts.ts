/** Amounts and days as people read and type them. No amount passes through a float. */
import type { Day } from '../calendar.js';
import type { Money } from '../money.js';

const MAX_WHOLE_DIGITS = 15;

export const decimalsOf = ({ amount }: Money): number => amount.split('.')[1]?.length ?? 0;

function written(locale: string, money: Money, options: Intl.NumberFormatOptions): string {
  const [whole = '', fraction = ''] = money.amount.split('.');
  const digits = { minimumFractionDigits: fraction.length, maximumFractionDigits: fraction.length };
  const format = new Intl.NumberFormat(locale, { ...options, ...digits, numberingSystem: 'latn' });
  return format
    .formatToParts(BigInt(whole))
    .map(({ type, value }) => (type === 'fraction' ? fraction : value))
    .join('');
}

/** With the currency's code, since a sign such as $ can mean several. */
export const formatAmount = (locale: string, money: Money): string =>
  written(locale, money, { style: 'currency', currency: money.currency, currencyDisplay: 'code' });

/** The number alone, as `readAmount` takes it. */
export const amountAsTyped = (locale: string, money: Money): string => written(locale, money, { useGrouping: false });

export const formatDay = (locale: string, day: Day): string =>
  new Intl.DateTimeFormat(locale, { dateStyle: 'long', calendar: 'gregory', timeZone: 'UTC' }).format(Date.parse(day));

/** The decimal string that was meant, with `decimals` places. Null for nothing, and wherever there is doubt. */
export function readAmount(locale: string, typed: string, decimals: number): string | null {
  const point = amountAsTyped(locale, { currency: '', amount: '0.0' }).slice(1, -1);
  const other = point === ',' ? '.' : ',';
  const text = typed.normalize('NFKC').trim();
  // A phone's keypad may have only the other mark. Before one or two last digits, that cannot group thousands.
  const mark = new RegExp(`^\\d+[${other}]\\d{1,2}$`).test(text) ? other : point;
  const [grouped = '', fraction = '', ...rest] = text.split(mark);
  // In threes, or as in India.
  const groups = /^[1-9]\d{0,2}([ '’.,])(?:(?:\d{3}\1)*|(?:\d{2}\1)+)\d{3}$/.exec(grouped);
  const whole = groups ? grouped.replaceAll(/\D/g, '') : grouped;
  if (rest.length > 0 || !/^\d+$/.test(whole) || !/^\d*$/.test(fraction) || fraction.length > decimals) return null;
  // Where a currency has three decimals, "1,500" may be either.
  if (decimals >= 3 && groups?.[1] === other && whole.length <= 6 && !text.includes(point)) return null;
  const plain = BigInt(whole).toString();
  if (plain.length > MAX_WHOLE_DIGITS || BigInt(whole + fraction) === 0n) return null;
  return decimals === 0 ? plain : `${plain}.${fraction.padEnd(decimals, '0')}`;
}
