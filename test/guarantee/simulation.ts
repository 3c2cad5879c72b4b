// Runs the register's rules with no server: commands in, and what each party reads out.
import { derivedId } from '../../domain/derived-id.js';
import { Refusal } from '../../domain/errors.js';
import { seesAction, seesGuarantee, seesRequest } from '../../domain/guarantee/audience.js';
import { decide } from '../../domain/guarantee/decide.js';
import { pending } from '../../domain/guarantee/pending.js';
import { presentAction, presentGuarantee, presentRequest, presentVersions } from '../../domain/guarantee/present.js';
import { type Guarantee, partyOf, type Role } from '../../domain/guarantee/state.js';
import { askOf, versionsOf } from '../../domain/guarantee/terms.js';

const START = '2030-01-07T09:00:00.000Z';
const idOf = (name: string) => derivedId('00000000-0000-4000-8000-000000000000', name);

export const party = (name: string, registered = true) => ({
  uuid: idOf(name),
  name,
  registered,
  email: registered ? null : `${name}@example.com`,
  address: null,
  locale: null,
});

export const euros = (amount: number) => ({ currency: 'EUR', amount: `${amount}.00` });
export const claim = (amount: number, extendTo: string | null = null) => ({
  kind: 'claim',
  amount: euros(amount),
  extendTo,
});
export const release = (amount: number | null) => ({ kind: 'release', amount: amount && euros(amount) });
export const amendment = (changes: object) => ({ kind: 'amendment', changes, repeats: [] });

/** 100 euros until 2030-06-30, requested on a Monday in January. */
export class Register {
  state: Guarantee = null!;
  now = START;
  events: any[] = [];
  private papers = new Map<string, object>();
  private count = 0;

  constructor(terms: object = {}, delivered = true) {
    const [applicant, guarantor] = [party('applicant'), party('guarantor')];
    const opening = {
      id: this.newId(),
      applicant,
      guarantor,
      timeZone: 'Europe/Berlin',
      customerId: 'C-1',
      verificationCode: 'CODE',
    };
    const by = { role: 'applicant', partyId: applicant.uuid, keyId: 'key' };
    this.apply({ type: 'request', by, issue: null, ...opening, ...this.application(terms), delivered });
  }

  static issued(terms: object = {}) {
    const register = new Register(terms);
    register.issue();
    register.report('sealed');
    return register;
  }

  application(given: object) {
    const terms = {
      beneficiary: party('beneficiary'),
      nominalAmount: euros(100),
      expiryDate: '2030-06-30',
      demandIndicator: null,
      underUrdg: true,
      ...given,
    };
    return { terms, paper: this.paper({ ...terms, validity: 'LIMITED' }), applicantRef: null, delivered: true };
  }

  paper(fields: object, files = {}) {
    const hash = this.newId();
    this.papers.set(hash, { version: 1, fields, files });
    return hash;
  }

  /** Gives the code of a refusal, or null. */
  apply(command: any): string | null {
    try {
      const decision = decide(this.state, command, this.now);
      this.state = decision?.state ?? this.state;
      this.events.push(...(decision?.events ?? []));
      return null;
    } catch (error) {
      if (error instanceof Refusal) return error.code;
      throw error;
    }
  }

  as(role: Role, command: object) {
    const by = { role, partyId: partyOf(this.state, role).uuid, keyId: 'key' };
    return this.apply({ by, seed: this.newId(), ...command });
  }

  issue(hasSignatories = false, submission = this.state.request.submission) {
    const document = { id: this.newId(), name: 'Guarantee', hash: 'hash', size: 1, signed: null };
    return this.as('guarantor', { type: 'issue', submission, issue: { ...this.decided(), document, hasSignatories } });
  }

  /** What the workflow or the signatories' dossier would say of the present attempt to issue. */
  report(type: string, rest: object = {}) {
    const revision = { hash: 'sealed', size: 2, tail: null };
    const failure = { code: 'issuing_failed', detail: 'The key is away.' };
    const facts = {
      dossierId: idOf('dossier'),
      outcome: 'declined',
      document: null,
      revision,
      certificate: {},
      failure,
    };
    return this.apply({ type, seed: this.state.issuing?.seed ?? '', ...facts, ...rest });
  }

  /** From the guarantor, it is issued at once. */
  ask(
    role: Role,
    ask: any,
    { originator = ask.kind === 'claim' ? 'beneficiary' : role, fields = {}, ...rest }: any = {},
  ) {
    const paper = this.paper({ amount: ask.amount, ...ask.changes, ...fields });
    const issue = role === 'guarantor' ? this.decided() : null;
    return this.as(role, { type: 'ask', actionId: this.newId(), ask, paper, originator, issue, ...rest });
  }

  lodge(ask: object, presentedOn?: string) {
    return this.ask('guarantor', ask, { issue: null, presentedOn });
  }

  /** Files an amendment as the API does, from the fields that were sent. */
  amend(role: Role, fields: any, files = {}) {
    const present = versionsOf(this.state, (hash) => this.papers.get(hash) as any).at(-1)!;
    const ask = askOf('amendment', fields, fields.beneficiary, present, files);
    return this.ask(role, ask, { paper: this.paper(fields, files) });
  }

  grant(index: number, rest: object = {}) {
    return this.as('guarantor', {
      type: 'grant',
      actionId: this.state.actions[index].id,
      submission: this.state.actions[index].submission,
      issue: this.decided(),
      ...rest,
    });
  }

  /** With no index, the request for the guarantee. */
  giveBack(index?: number) {
    const action = index === undefined ? undefined : this.state.actions[index];
    const { submission } = action ?? this.state.request;
    return this.as('guarantor', {
      type: 'return',
      actionId: action?.id ?? null,
      submission,
      reason: 'No.',
      paper: this.paper({ reason: 'No.' }),
    });
  }

  askAgain(index: number, role = this.state.actions[index].originator) {
    const { id: actionId, ask, paper } = this.state.actions[index];
    return this.as(role, { type: 'askAgain', actionId, ask, paper });
  }

  /** With `isLate`, no timer fires meanwhile, as in an outage. */
  wait(days: number, isLate = false) {
    const end = new Date(Date.parse(this.now) + days * 86_400_000).toISOString();
    while (!isLate) {
      this.apply({ type: 'tick' });
      const { deadline } = pending(this.state, this.now);
      if (!deadline || deadline.at > end) break;
      this.now = deadline.at;
    }
    this.now = end;
  }

  /** All that this role can read. */
  view(role: Role): any {
    const { state: guarantee } = this;
    const reading = { guarantee, role, papers: (hash) => this.papers.get(hash) as any, urlOf: ({ id }) => id };
    const sees = seesGuarantee(guarantee, role);
    return {
      request: seesRequest(guarantee, role) ? presentRequest(reading) : null,
      guarantee: sees ? presentGuarantee(reading) : null,
      versions: sees ? presentVersions(reading) : [],
      actions: guarantee.actions
        .filter((action) => seesAction(guarantee, action, role))
        .map((action) => presentAction(reading, action)),
    };
  }

  decided(files = {}) {
    return { ref: `R-${this.count}`, date: this.now.slice(0, 10), paper: this.paper({}, files) };
  }

  private newId() {
    return idOf(String(++this.count));
  }
}
