/** Makes and sends the commands about an amendment, a release, a claim or the close. */
import { submit } from '../../commands/guarantee/submit.js';
import { wasApplied } from '../../commands/submit.js';
import { dayOf } from '../../domain/calendar.js';
import { notFound, Refusal } from '../../domain/errors.js';
import type { Decided, PartyCommand } from '../../domain/guarantee/commands.js';
import { PARTS } from '../../domain/guarantee/papers.js';
import { NOT_FOR_BENEFICIARY } from '../../domain/guarantee/present.js';
import type { AskRequest, GrantRequest } from '../../domain/guarantee/requests.js';
import { checkUnamended } from '../../domain/guarantee/restated.js';
import { actionNamed } from '../../domain/guarantee/rules/requests.js';
import type { Action, ActionKind, Ask, Guarantee } from '../../domain/guarantee/state.js';
import { askOf, fieldsOf, versionsOf } from '../../domain/guarantee/terms.js';
import type { Call } from '../http/route.js';
import { Filing } from './filing.js';
import { asAction, type Resource, show } from './reading.js';
import { guaranteeOf, type Visitor } from './sides.js';

/** A command about one request, less who sends it and which request it is. */
type ActionCommand<Each = PartyCommand> = Each extends { actionId: string | null }
  ? Omit<Each, 'by' | 'seed' | 'actionId'>
  : never;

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
    const named = request.beneficiary;
    const beneficiary = named && (await filing.beneficiary(named, guarantee.terms.beneficiary));
    const present = { ...versionsOf(guarantee, await call.records.guarantees.papersOf(guarantee)).at(-1) };
    // Whether a guess is taken for a change would tell a beneficiary what it is not shown.
    if (call.who.role === 'beneficiary') for (const name of NOT_FOR_BENEFICIARY) delete present[name];
    if (kind === 'amendment') checkUnamended(guarantee, request, present);
    return {
      ask: askOf(kind, request, beneficiary, present, files),
      paper: filing.paper(fieldsOf(request, beneficiary), files),
    };
  }

  async decided({ ref, date }: GrantRequest): Promise<Decided> {
    const { kind, guarantee, filing } = this;
    const [today, first = today] = [dayOf(Date.now(), guarantee.timeZone), guarantee.request.issuance?.date];
    const issue = { ref, date: date ?? (today < first ? first : today) };
    return { ...issue, paper: filing.paper(issue, await filing.files(PARTS[kind].issued)) };
  }

  /** Gives the request as it then stands, and as this party is shown it. */
  async send(actionId: string, make: () => Promise<ActionCommand>): Promise<{ action: Action; shown: object }> {
    const { call, filing } = this;
    const command = await make().catch(async (error: unknown) => {
      // The repeat of an amendment that took effect finds nothing left to change.
      if (error instanceof Refusal && (await wasApplied(call, this.guarantee))) return null;
      throw error;
    });
    const guarantee = command
      ? await submit(call, this.guarantee, { ...command, actionId, by: call.who.by, seed: call.seed }, filing.store)
      : this.guarantee;
    const action = guarantee.actions.find(({ id }) => id === actionId);
    if (!action) throw notFound('request');
    return { action, shown: await show(call, asAction(call, guarantee, action)) };
  }
}
