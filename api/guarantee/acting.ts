/** Makes and sends the commands about an amendment, a release, a claim or the close. */
import { isDeepStrictEqual } from 'node:util';
import { submit } from '../../commands/guarantee/submit.js';
import { dayOf } from '../../domain/calendar.js';
import { notFound } from '../../domain/errors.js';
import type { Decided, PartyCommand } from '../../domain/guarantee/commands.js';
import { PARTS } from '../../domain/guarantee/papers.js';
import type { AskRequest, BeneficiaryRequest, GrantRequest } from '../../domain/guarantee/requests.js';
import { actionNamed } from '../../domain/guarantee/rules/requests.js';
import type { Action, ActionKind, Ask, Guarantee, Party } from '../../domain/guarantee/state.js';
import { askOf, fieldsOf, versionsOf } from '../../domain/guarantee/terms.js';
import type { Call } from '../http/route.js';
import { Filing } from './filing.js';
import { asAction, type Resource, show } from './reading.js';
import { guaranteeOf, type Visitor } from './sides.js';

/** A command about one request, less who sends it. */
type ActionCommand<Each = PartyCommand> = Each extends { actionId: string | null } ? Omit<Each, 'by' | 'seed'> : never;

function isSame({ uuid, name, email, address }: BeneficiaryRequest, present: Party): boolean {
  const isNamed = uuid ? uuid === present.uuid : name === present.name && email === present.email;
  return isNamed && (present.registered || isDeepStrictEqual(address ?? present.address, present.address));
}

/** One call about one kind of request, on the guarantee that its path names. */
export class Acting {
  readonly filing: Filing;

  private constructor(
    private readonly call: Call<Visitor>,
    private readonly kind: ActionKind,
    readonly guarantee: Guarantee,
  ) {
    this.filing = new Filing(call, guarantee.id);
  }

  static async on(call: Call<Visitor>, kind: ActionKind): Promise<Acting> {
    return new Acting(call, kind, await guaranteeOf(call));
  }

  /** The request that the path names. */
  action(): Action {
    const action = actionNamed(this.guarantee, this.call.idOf('requestId'), this.call.who.role);
    if (action.ask.kind !== this.kind) throw notFound(`${this.kind} request`);
    return action;
  }

  resource(): Resource {
    return asAction(this.call, this.guarantee, this.action());
  }

  async asked(request: AskRequest): Promise<{ ask: Ask; paper: string }> {
    const { call, kind, guarantee, filing } = this;
    const files = await filing.files(PARTS[kind].asked);
    // A copy of the terms names the present beneficiary. That must not undo a reassignment made while it waits.
    const named = request.beneficiary;
    const beneficiary =
      named && !isSame(named, guarantee.terms.beneficiary) ? await filing.beneficiary(named) : undefined;
    const present = versionsOf(guarantee, await call.records.guarantees.papersOf(guarantee)).at(-1) ?? {};
    return {
      ask: askOf(kind, request, beneficiary, present, files),
      paper: filing.paper(fieldsOf(request, beneficiary), files),
    };
  }

  async decided({ ref, date }: GrantRequest): Promise<Decided> {
    const { kind, guarantee, filing } = this;
    const issue = { ref, date: date ?? dayOf(Date.now(), guarantee.timeZone) };
    return { ...issue, paper: filing.paper(issue, await filing.files(PARTS[kind].issued)) };
  }

  /** Gives the request as it then stands, and as this party is shown it. */
  async send(command: ActionCommand): Promise<{ action: Action; shown: object }> {
    const { call, filing } = this;
    const guarantee = await submit(
      call,
      this.guarantee,
      { ...command, by: call.who.by, seed: call.seed },
      filing.store,
    );
    const action = guarantee.actions.find(({ id }) => id === command.actionId);
    if (!action) throw notFound('request');
    return { action, shown: await show(call, asAction(call, guarantee, action)) };
  }
}
