/** Figures over many guarantees. */
import { z } from 'zod';
import { fromMinor, type Money } from '../money.js';
import { id } from '../schemas.js';
import { available, inCurrency, settled } from './balance.js';
import { type Guarantee, partyOf, type Role, roles } from './state.js';

const total = z.object({ currency: z.string(), amount: z.string(), count: z.int() });

export const outstandingAnswer = z.object({
  byCurrency: z.array(total),
  byCounterparty: z.array(total.extend({ counterparty: z.object({ uuid: id, name: z.string(), role: z.string() }) })),
});

type Sums<Rest> = Map<string, { rest: Rest; currency: string; minor: bigint; count: number }>;

function add<Rest>(sums: Sums<Rest>, key: string, rest: Rest, currency: string, minor: bigint): void {
  const before = sums.get(key);
  sums.set(key, { rest, currency, minor: (before?.minor ?? 0n) + minor, count: (before?.count ?? 0) + 1 });
}

function listed<Rest>(sums: Sums<Rest>): (Rest & Money & { count: number })[] {
  const inOrder = [...sums].toSorted(([a], [b]) => (a < b ? -1 : 1));
  return inOrder.map(([, { rest, currency, minor, count }]) => ({ ...rest, ...fromMinor(currency, minor), count }));
}

/** What may yet be paid on the issued ones. Each counts once for each of its two other parties. */
export async function outstandingOf(
  guarantees: AsyncIterable<Guarantee>,
  own: Role,
): Promise<z.infer<typeof outstandingAnswer>> {
  const byCurrency: Sums<object> = new Map();
  const byCounterparty: Sums<{ counterparty: { uuid: string; name: string; role: string } }> = new Map();
  for await (const guarantee of guarantees) {
    const [minor, { currency }] = [available(guarantee), guarantee.terms.nominalAmount];
    if (guarantee.issuedAt === null || minor === 0n) continue;
    add(byCurrency, currency, {}, currency, minor);
    for (const role of roles.filter((other) => other !== own)) {
      const { uuid, name } = partyOf(guarantee, role);
      add(
        byCounterparty,
        [role, name, uuid, currency].join('\n'),
        { counterparty: { uuid, name, role: role.toUpperCase() } },
        currency,
        minor,
      );
    }
  }
  return { byCurrency: listed(byCurrency), byCounterparty: listed(byCounterparty) };
}

export const EXPORT_COLUMNS: Record<string, (guarantee: Guarantee, role: Role) => string | null | undefined> = {
  guaranteeId: ({ id: guaranteeId }) => guaranteeId,
  status: ({ status }) => status,
  issuerRef: ({ request, issuedAt }) => issuedAt && request.issuance?.ref,
  issuanceDate: ({ request, issuedAt }) => issuedAt && request.issuance?.date,
  applicantRef: ({ applicantRef }, role) => (role === 'beneficiary' ? null : applicantRef),
  customerId: ({ customerId }, role) => (role === 'beneficiary' ? null : customerId),
  applicant: ({ applicant }) => applicant.name,
  guarantor: ({ guarantor }) => guarantor.name,
  beneficiary: ({ terms }) => terms.beneficiary.name,
  currency: ({ terms }) => terms.nominalAmount.currency,
  nominalAmount: ({ terms }) => terms.nominalAmount.amount,
  paidAmount: (guarantee) => inCurrency(guarantee, settled(guarantee, 'claim')).amount,
  releasedAmount: (guarantee) => inCurrency(guarantee, settled(guarantee, 'release')).amount,
  availableAmount: (guarantee) => inCurrency(guarantee, available(guarantee)).amount,
  expiryDate: ({ terms }) => terms.expiryDate,
};
