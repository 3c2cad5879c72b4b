import type { messages as english } from '../en/messages.js';
import type { Translation } from '../translation.js';

export const messages: Translation<typeof english> = {
  mail: {
    greeting: 'Gentile {name},',
    sign: {
      invite: 'Richiesta di firma: {dossier}',
      revised: 'Versione rivista da firmare: {dossier}',
      reminder: 'Promemoria di firma: {dossier}',
      title: 'È richiesta la Sua firma',
      text: '{organization} Le chiede di leggere e firmare «{dossier}».',
      action: 'Leggi e firma',
    },
    review: {
      invite: 'Richiesta di approvazione: {dossier}',
      revised: 'Versione rivista da approvare: {dossier}',
      reminder: 'Promemoria di approvazione: {dossier}',
      title: 'È richiesta la Sua approvazione',
      text: '{organization} Le chiede di leggere e approvare «{dossier}».',
      action: 'Leggi e approva',
    },
    stillWaiting: 'Le ricordiamo che la richiesta è ancora in attesa di una Sua risposta.',
    newRound:
      'Questa è una nuova versione. Sostituisce la precedente, perciò la richiesta viene inviata di nuovo a tutti.',
    delegatedBy: '{by} ha delegato a Lei questa richiesta.',
    message: 'Messaggio da {organization}',
    deadline: 'La preghiamo di rispondere entro questa data: {time}.',
    reason: 'Motivo indicato',
    progress: { one: 'Risposte ricevute: {done} su {count}.', other: 'Risposte ricevute: {done} su {count}.' },
    signed: {
      subject: '{by} ha firmato: {dossier}',
      title: 'È stata aggiunta una firma',
      text: '{by} ha firmato «{dossier}».',
    },
    approved: {
      subject: '{by} ha approvato: {dossier}',
      title: 'È stata data un’approvazione',
      text: '{by} ha approvato «{dossier}».',
    },
    declined: {
      subject: 'Richiesta rifiutata: {dossier}',
      title: 'La richiesta è stata rifiutata',
      text: '{by} ha rifiutato «{dossier}». Non è più possibile firmare.',
      goesOnSubject: '{by} ha rifiutato: {dossier}',
      goesOnTitle: 'Una persona ha rifiutato',
      goesOn:
        '{by} ha rifiutato «{dossier}». La richiesta prosegue, perché nel suo gruppo può ancora rispondere un numero sufficiente di persone.',
    },
    delegated: {
      subject: 'Richiesta delegata a {invitee}: {dossier}',
      title: 'La richiesta è stata delegata',
      text: '{by} ha delegato «{dossier}» a {invitee}, che risponderà al suo posto.',
    },
    code: {
      subject: 'Il Suo codice monouso da {organization}',
      title: 'Il Suo codice monouso',
      text: 'Inserisca questo codice nella pagina in cui lo ha richiesto:',
      keyPurpose: 'Consente di firmare per tre minuti con la chiave «{key}» di {organization}.',
      purpose: 'Conferma che è proprio Lei ad aprire la richiesta «{dossier}» di {organization} e a rispondervi.',
      others: {
        one: 'Vale anche per {count} altra richiesta di {organization} in attesa di una Sua risposta.',
        other: 'Vale anche per altre {count} richieste di {organization} in attesa di una Sua risposta.',
      },
      valid: {
        one: 'Può essere usato una sola volta ed è valido per {count} minuto.',
        other: 'Può essere usato una sola volta ed è valido per {count} minuti.',
      },
      warning:
        'Non comunichi mai questo codice a nessuno, nemmeno a {organization}. Se non lo ha richiesto, ignori questo messaggio.',
    },
    blocked: {
      subject: 'Accesso bloccato per {invitee}: {dossier}',
      title: 'Troppi codici errati',
      text: 'È stato inserito troppe volte un codice errato per {invitee}, che non può più aprire «{dossier}». Verifichi con questa persona che i tentativi fossero suoi, poi ne sblocchi l’accesso.',
    },
    returned: {
      subject: 'Modifiche richieste: {dossier}',
      title: 'Sono state richieste delle modifiche',
      text: '{by} ha restituito «{dossier}» chiedendo delle modifiche. La firma è sospesa fino all’invio di una nuova versione.',
    },
    completed: {
      subject: 'Firma completata: {dossier}',
      title: 'Firmato e completato',
      text: 'Tutti hanno risposto e la richiesta «{dossier}» è completata.',
      attached: 'In allegato trova la Sua copia firmata. La conservi in un luogo sicuro.',
      action: 'Scarica la copia',
    },
    cancelled: {
      subject: 'Richiesta annullata: {dossier}',
      title: 'La richiesta è stata annullata',
      text: 'Non è più possibile firmare «{dossier}» di {organization}. Non deve fare nulla.',
    },
    expired: {
      subject: 'Richiesta scaduta: {dossier}',
      title: 'La richiesta è scaduta',
      text: 'Il termine per «{dossier}» è scaduto prima che tutti avessero risposto. Non è più possibile firmare.',
    },
    inviteExpired: {
      subject: 'Invito scaduto: {dossier}',
      title: 'Un invito è scaduto',
      text: '{invitee} non ha risposto in tempo a «{dossier}». Invii un nuovo invito perché la richiesta possa proseguire.',
    },
    undeliverable: {
      subject: 'Impossibile contattare {invitee}: {dossier}',
      title: 'Un messaggio non è stato recapitato',
      text: 'Il messaggio per {invitee} relativo a «{dossier}» è stato respinto per l’indirizzo {address}. Controlli l’indirizzo oppure faccia avere il link in un altro modo.',
    },
    linkFallback: 'Se il pulsante non funziona, copi questo indirizzo nel browser:',
    personal:
      'Questo link è strettamente personale. Non inoltri questo messaggio: chiunque abbia il link può agire a Suo nome.',
    footer: 'Inviato da Countersign per conto di {organization}.',
  },
  sms: {
    notice: '{organization} - {subject}',
    keyCode: '{code} è il Suo codice di {organization} per firmare con la chiave "{key}".',
    code: '{code} è il Suo codice di {organization} per "{dossier}".',
    others: { one: 'Vale per {count} altra richiesta.', other: 'Vale per altre {count} richieste.' },
    valid: {
      one: 'Valido {count} minuto. Non lo comunichi mai.',
      other: 'Valido {count} minuti. Non lo comunichi mai.',
    },
  },
};
