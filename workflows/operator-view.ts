import { setCurrentDetails, upsertSearchAttributes } from '@temporalio/workflow';
import type { OperatorView } from '../domain/operator-view.js';
import { searchAttributes as keys } from './messages.js';

/** Gives a function that keeps the Temporal UI up to date, and adds to the history only when an attribute changes. */
export function operatorDisplay(): (view: OperatorView) => void {
  let shown = '';
  return ({ details, ...attributes }) => {
    setCurrentDetails(details);
    if (JSON.stringify(attributes) === shown) return;
    shown = JSON.stringify(attributes);
    const { organization, reference, state, deadline, waitingFor } = attributes;
    upsertSearchAttributes([
      { key: keys.organization, value: organization },
      { key: keys.reference, value: reference },
      { key: keys.state, value: state },
      { key: keys.deadline, value: deadline === null ? null : new Date(deadline) },
      { key: keys.waitingFor, value: waitingFor.length > 0 ? waitingFor : null },
    ]);
  };
}
