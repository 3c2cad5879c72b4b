import { derivedId } from '../domain/derived-id.js';
import { notFound, Refusal } from '../domain/errors.js';
import type { Rules, Snapshot, Subject } from '../domain/lifecycle.js';
import type { Records } from '../prisma/records.js';
import type { StartOptions } from '../workflows/messages.js';
import type { Attempt, CallerAttempt } from './context.js';
import { sendCommand } from './send-command.js';

/** One kind of lifecycle. `name` is its workflow's type, too. */
export interface Kind<State extends Snapshot, Command> extends Pick<Rules<State, Command, never>, 'decide'> {
  name: string;
  find(records: Records, subject: Subject): Promise<State | null>;
  start(state: State, taskQueue: string): StartOptions;
}

export const commandIdOf = ({ seed }: Attempt): string => derivedId(seed, 'command');

export const wasApplied = (attempt: Attempt, { id }: Subject): Promise<boolean> =>
  attempt.records.commands.wasApplied(id, commandIdOf(attempt));

/**
 * Has the workflow apply a command, and gives the record as it then stands. The rules are tried on the record first:
 * what is refused or changes nothing needs no workflow, and `store` writes nothing for it.
 */
export function submitterOf<State extends Snapshot, Command extends { type: string }>(kind: Kind<State, Command>) {
  return async (
    attempt: Attempt,
    state: State | null,
    command: Command,
    store?: () => Promise<unknown>,
  ): Promise<State> => {
    async function read(subject: Subject): Promise<State> {
      const found = await kind.find(attempt.records, subject);
      if (!found) throw notFound(kind.name);
      return found;
    }
    try {
      const next = kind.decide(state, command, new Date().toISOString())?.state;
      if (!next) return state as State;
      await store?.();
      const { impersonation } = (attempt as Partial<CallerAttempt>).who ?? {};
      const envelope = { id: commandIdOf(attempt), command, seen: state?.revision ?? 0, impersonation };
      await sendCommand(attempt, kind.name, kind.start(next, attempt.taskQueue), envelope);
      return await read(next);
    } catch (error) {
      // A repeat of a command that took effect is refused by the very state that it brought about.
      if (error instanceof Refusal && state && (await wasApplied(attempt, state))) return read(state);
      throw error;
    }
  };
}
