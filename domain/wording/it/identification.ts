import type { identification as english } from '../en/identification.js';
import type { Translation } from '../translation.js';

export const identification: Translation<typeof english> = {
  identification: {
    status: {
      pending: {
        title: 'Confermi la sua identità',
        text: '{organization} le chiede una foto del suo documento d’identità e una sua foto.',
      },
      returned: {
        title: 'Invii di nuovo le sue foto',
        text: '{organization} non ha ancora potuto confermare la sua identità. Inserisca di nuovo i dati, con nuove foto.',
      },
      submitted: {
        title: 'Le sue foto sono arrivate',
        text: '{organization} le farà controllare. Può chiudere questa pagina e riaprire il link più tardi per l’esito.',
      },
      approved: {
        title: 'La sua identità è confermata',
        text: '{organization} ha accettato la sua identificazione. Grazie.',
      },
      rejected: {
        title: 'Non è stato possibile confermare la sua identità',
        text: 'Contatti {organization} per sapere come procedere.',
      },
      expired: {
        title: 'Questo link è scaduto',
        text: 'Ne chieda uno nuovo a {organization}.',
      },
      cancelled: {
        title: 'Questa richiesta è stata ritirata',
        text: 'Per domande contatti {organization}.',
      },
    },
    open: 'Invia le foto',
    personal: 'Questo link è solo per lei. Non lo inoltri.',
    until: 'Questo link è valido fino al {time}.',
    noScript: 'Questa pagina richiede JavaScript. Lo attivi o usi un altro browser.',
    name: 'Nome',
    dateOfBirth: 'Data di nascita',
    documentType: 'Tipo di documento',
    documentCountry: 'Paese di rilascio',
    documentNumber: 'Numero del documento',
    types: {
      passport: 'Passaporto',
      id_card: 'Carta d’identità',
      driving_licence: 'Patente di guida',
      residence_permit: 'Permesso di soggiorno',
    },
    images: {
      document: 'Fronte del documento',
      documentBack: 'Retro del documento',
      selfie: 'Selfie',
    },
    hints: {
      document: 'Il lato con la sua foto. Mostri i quattro angoli, senza riflessi.',
      documentBack: 'Solo se il retro contiene dati.',
      selfie: 'Guardi dritto nell’obiettivo, con una buona luce.',
    },
    takePhoto: 'Scatta una foto',
    chooseFile: 'Scegli un file',
    consent:
      'Acconsento che {organization}, o un fornitore per suo conto, conservi e controlli queste foto e questi dati per confermare la mia identità.',
    send: 'Invia per il controllo',
    faults: {
      missing: 'Aggiunga questa foto.',
      unreadable: 'Questo file non è leggibile come foto. Scelga un JPEG o un PNG.',
      small: 'Questa foto è troppo piccola. Ne usi una più grande.',
      reason: 'Scelga un motivo. Se è un altro motivo, lo scriva nella nota.',
    },
    why: 'Motivo',
    reasons: {
      document_unreadable: 'Il documento è sfocato o illeggibile.',
      document_incomplete: 'Manca una parte o un lato del documento.',
      document_expired: 'Il documento è scaduto.',
      document_not_accepted: 'Questo tipo di documento non è accettato.',
      selfie_unclear: 'Il selfie non mostra chiaramente il volto.',
      person_differs: 'Il selfie non sembra mostrare il titolare del documento.',
      data_differs: 'I dati non corrispondono a quelli del documento.',
      not_verifiable: 'Non è stato possibile verificare il documento.',
      other: 'Un altro motivo.',
    },
    review: {
      title: 'Verifica un’identificazione',
      text: 'Confronti le foto con questi dati. Nulla è stato confrontato automaticamente.',
      bornOnFile: 'Data di nascita registrata',
      returnedBefore: 'Motivo dell’ultimo rinvio',
      decision: 'Decisione di {name}',
      decisions: {
        approve: 'Approva',
        return: 'Rinvia per correzione',
        reject: 'Respingi',
      },
      returnsLeft: 'Rinvii rimasti: {left}',
      note: 'Nota per la persona',
      confirm: 'Registra la decisione',
      done: {
        approve: 'Approvata',
        return: 'Rinviata per correzione',
        reject: 'Respinta',
      },
      doneBy: 'La decisione di {name} è registrata. Può chiudere questa pagina.',
      ended: 'Se l’identificazione attende ancora una verifica, chieda un nuovo link.',
    },
  },
};
