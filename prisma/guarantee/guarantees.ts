import { isParty, seesGuarantee, seesRequest, type Viewer } from '../../domain/guarantee/audience.js';
import { noticesOf } from '../../domain/guarantee/notifications.js';
import { type Paper, type Papers, papersOf } from '../../domain/guarantee/papers.js';
import type { Guarantee } from '../../domain/guarantee/state.js';
import type { Commit, Subject } from '../../domain/lifecycle.js';
import { guaranteeEndedAt } from '../../domain/retention/ended.js';
import { hashesIn } from '../../domain/retention/needs.js';
import { renewedHashesOf } from '../../domain/stored-file.js';
import { commitChange, type Committed } from '../commit.js';
import { type Database, fromJson, toJson } from '../database.js';
import { appendEvents } from '../events.js';
import type { Prisma } from '../generated/client.js';
import { keepFiles } from '../retention/needs.js';
import { notify } from './notifications.js';

export interface GuaranteeFilter {
  applicantRef?: string | undefined;
  issuerRef?: string | undefined;
  status?: string | undefined;
  expiryFrom?: string | undefined;
  expiryTo?: string | undefined;
}

type Where = Prisma.GuaranteeWhereInput;

function columnsOf(
  guarantee: Guarantee,
): Omit<Prisma.GuaranteeCreateManyInput, 'id' | 'guarantorId' | 'createdAt' | 'verificationCode'> {
  const { revision, request, status, terms, applicant, applicantRef, document, issuedAt } = guarantee;
  return {
    revision,
    snapshot: toJson(guarantee),
    applicantId: seesRequest(guarantee, 'applicant') ? applicant.uuid : null,
    beneficiaryId: seesGuarantee(guarantee, 'beneficiary') ? terms.beneficiary.uuid : null,
    requestStatus: request.status,
    status,
    applicantRef,
    issuerRef: request.issuance?.ref ?? null,
    expiryDate: terms.expiryDate,
    sealedHash: (issuedAt && document?.signed?.hash) ?? null,
    renewedHashes: document ? renewedHashesOf(document) : [],
    renewAt: guarantee.protection?.renewAt ?? null,
    endedAt: guaranteeEndedAt(guarantee),
  };
}

function whereOf({ role, partyId }: Viewer, what: 'requests' | 'guarantees', filter: GuaranteeFilter): Where {
  const { applicantRef, issuerRef, status, expiryFrom, expiryTo } = filter;
  return {
    [`${role}Id`]: partyId,
    ...(what === 'requests' ? { requestStatus: status } : { status: status ?? { not: null } }),
    applicantRef,
    issuerRef,
    // Until it is sealed, only the guarantor is shown that reference.
    ...(issuerRef !== undefined && role !== 'guarantor' && { sealedHash: { not: null } }),
    expiryDate: { gte: expiryFrom, lte: expiryTo },
  };
}

async function first(client: Prisma.TransactionClient, where: Where): Promise<Guarantee | null> {
  const row = await client.guarantee.findFirst({ where, select: { snapshot: true } });
  return row && fromJson<Guarantee>(row.snapshot);
}

export class Guarantees {
  constructor(private readonly db: Database) {}

  find({ id, organizationId }: Subject): Promise<Guarantee | null> {
    return first(this.db.prisma, { id, guarantorId: organizationId });
  }

  async findFor(viewer: Viewer, id: string): Promise<Guarantee | null> {
    const guarantee = await first(this.db.prisma, { id, [`${viewer.role}Id`]: viewer.partyId });
    return guarantee && isParty(guarantee, viewer) ? guarantee : null;
  }

  /** Across organizations: for whoever holds a certificate's code or the sealed document. */
  async findSealed(by: { code: string } | { hash: string }): Promise<Guarantee | null> {
    return first(
      this.db.prisma,
      'code' in by
        ? { verificationCode: by.code, sealedHash: { not: null } }
        : { OR: [{ sealedHash: by.hash }, { renewedHashes: { has: by.hash } }] },
    );
  }

  /** Newest first. */
  async page(
    viewer: Viewer,
    what: 'requests' | 'guarantees',
    { page, limit, ...filter }: GuaranteeFilter & { page: number; limit: number },
  ): Promise<{ found: Guarantee[]; total: number }> {
    const where = whereOf(viewer, what, filter);
    const orderBy = [{ createdAt: 'desc' }, { id: 'desc' }] as const;
    const [rows, total] = await Promise.all([
      this.db.prisma.guarantee.findMany({
        where,
        orderBy: [...orderBy],
        skip: page * limit,
        take: limit,
        select: { snapshot: true },
      }),
      this.db.prisma.guarantee.count({ where }),
    ]);
    return { found: rows.map(({ snapshot }) => fromJson<Guarantee>(snapshot)), total };
  }

  all(viewer: Viewer, filter: GuaranteeFilter): AsyncGenerator<Guarantee> {
    return this.each(whereOf(viewer, 'guarantees', filter));
  }

  /** Across organizations, the most urgent first. */
  async toRenew(now: Date, take: number): Promise<Guarantee[]> {
    const query = { where: { renewAt: { lte: now } }, orderBy: { renewAt: 'asc' }, take } as const;
    const rows = await this.db.prisma.guarantee.findMany({ ...query, select: { snapshot: true } });
    return rows.map(({ snapshot }) => fromJson<Guarantee>(snapshot));
  }

  /** Across organizations: every guarantee whose workflow has something left to do, or had to by `dueBy`. */
  unfinished(dueBy?: Date): AsyncGenerator<Guarantee> {
    return this.each({ dueAt: { not: null, lte: dueBy } });
  }

  commit(
    { state: guarantee, events, commandId, dueAt }: Commit<Guarantee>,
    publicUrl: string,
  ): Promise<Committed<Guarantee>> {
    const { id, organizationId: guarantorId, revision, createdAt, verificationCode } = guarantee;
    const columns = { ...columnsOf(guarantee), dueAt };
    return commitChange(this.db, id, commandId, {
      write: (tx) =>
        revision === 1
          ? tx.guarantee.createMany({
              data: { id, guarantorId, createdAt, verificationCode, ...columns },
              skipDuplicates: true,
            })
          : tx.guarantee.updateMany({ where: { id, guarantorId, revision: revision - 1 }, data: columns }),
      read: (tx) => first(tx, { id, guarantorId }),
      async announce(tx) {
        await keepFiles(tx, id, [...(guarantee.document ? [guarantee.document.id] : []), ...hashesIn(guarantee)]);
        await appendEvents(tx, guarantee, events);
        return notify(tx, id, noticesOf(id, events), publicUrl);
      },
    });
  }

  async addPaper(guaranteeId: string, hash: string, paper: Paper): Promise<void> {
    await keepFiles(this.db.prisma, guaranteeId, hashesIn(paper.files));
    await this.db.prisma.paper.createMany({
      data: { guaranteeId, hash, content: toJson(paper) },
      skipDuplicates: true,
    });
  }

  async papersOf(guarantee: Guarantee): Promise<Papers> {
    const rows = await this.db.prisma.paper.findMany({
      where: { guaranteeId: guarantee.id, hash: { in: papersOf(guarantee) } },
    });
    const papers = new Map(rows.map(({ hash, content }) => [hash, fromJson<Paper>(content)]));
    return (hash) => {
      const paper = papers.get(hash);
      if (!paper) throw new Error(`Paper ${hash} of guarantee ${guarantee.id} is not on record`);
      return paper;
    };
  }

  private async *each(where: Where): AsyncGenerator<Guarantee> {
    for (let after: string | undefined; ;) {
      const rows = await this.db.prisma.guarantee.findMany({
        where: { ...where, id: { gt: after } },
        orderBy: { id: 'asc' },
        take: 100,
        select: { id: true, snapshot: true },
      });
      if (rows.length === 0) return;
      yield* rows.map(({ snapshot }) => fromJson<Guarantee>(snapshot));
      after = rows.at(-1)?.id;
    }
  }
}
