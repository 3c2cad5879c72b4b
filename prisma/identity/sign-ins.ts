import type { Challenge, Standing } from '../../domain/identity/sign-in.js';
import { sha256 } from '../../domain/sha256.js';
import type { Instant } from '../../domain/time.js';
import type { Database } from '../database.js';

/** A ticket is good only under the link that it was given for. */
export interface Ticket {
  ticket: string;
  inviteId: string;
}

export interface SignIn {
  providerId: string;
  challenge: Challenge;
  /** The hash of the session that the signer began with. */
  session: string | null;
}

interface Setting {
  organizationId: string;
  locale: string;
}

const keyOf = ({ ticket, inviteId }: Ticket): { ticketHash: string; inviteId: string } => ({
  ticketHash: sha256(ticket),
  inviteId,
});
const unexpired = (): { expiresAt: { gt: Date } } => ({ expiresAt: { gt: new Date() } });
const contextOf = ({ ticket, inviteId }: Ticket, column: string): string =>
  `sign-in/${sha256(ticket)}/${inviteId}/${column}`;

export class SignIns {
  constructor(private readonly db: Database) {}

  async begin(ticket: Ticket, signIn: SignIn, setting: Setting, expiresAt: Instant): Promise<void> {
    const challenge = this.db.cipher.encrypt(JSON.stringify(signIn), contextOf(ticket, 'challenge'));
    const stateHash = sha256(signIn.challenge.state);
    await this.db.prisma.signIn.create({
      data: { ...keyOf(ticket), ...setting, providerId: signIn.providerId, stateHash, challenge, expiresAt },
    });
  }

  /** All that `state` alone leads to, since the provider knows it too: whose look and language a page takes. */
  settingOf(providerId: string, state: string): Promise<Setting | null> {
    return this.db.prisma.signIn.findUnique({
      where: { stateHash: sha256(state), providerId },
      select: { organizationId: true, locale: true },
    });
  }

  /** Gives it to one caller, once, whichever process that is in. */
  async take(ticket: Ticket): Promise<SignIn | null> {
    const { prisma, cipher } = this.db;
    const where = { ...keyOf(ticket), ...unexpired(), challenge: { not: null } };
    const row = await prisma.signIn.findFirst({ where });
    if (!row?.challenge) return null;
    const { count } = await prisma.signIn.updateMany({ where, data: { challenge: null } });
    if (count === 0) return null;
    return JSON.parse(cipher.decrypt(row.challenge, contextOf(ticket, 'challenge')).toString()) as SignIn;
  }

  async settle(ticket: Ticket, standing: Standing): Promise<void> {
    const outcome = this.db.cipher.encrypt(JSON.stringify(standing), contextOf(ticket, 'outcome'));
    await this.db.prisma.signIn.updateMany({ where: keyOf(ticket), data: { outcome } });
  }

  async standingOf(ticket: Ticket): Promise<Standing> {
    const row = await this.db.prisma.signIn.findFirst({ where: { ...keyOf(ticket), ...unexpired() } });
    if (!row) return { status: 'failed', fault: 'invalid' };
    if (!row.outcome) return { status: 'pending' };
    return JSON.parse(this.db.cipher.decrypt(row.outcome, contextOf(ticket, 'outcome')).toString()) as Standing;
  }

  async forgetBefore(time: Date): Promise<void> {
    await this.db.prisma.signIn.deleteMany({ where: { expiresAt: { lt: time } } });
  }
}
