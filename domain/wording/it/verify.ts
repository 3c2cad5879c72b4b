import type { verify as english } from '../en/verify.js';
import type { Translation } from '../translation.js';

export const verify: Translation<typeof english> = {
  verify: {
    title: 'Verifica un documento',
    intro: 'Confronti un documento firmato o un rapporto di audit con il registro tenuto da questo servizio.',
    another: 'Nuova verifica',
    codeLabel: 'Codice di verifica',
    codeHint: 'Si trova sulla prima pagina del rapporto di audit.',
    codeSubmit: 'Verifica il codice',
    fileLabel: 'PDF firmato o rapporto di audit',
    fileStays: 'Il file resta sul Suo dispositivo. Viene inviata solo la sua impronta.',
    fileIsSent: 'Il file viene inviato a questo servizio per la verifica e non viene conservato.',
    fileSubmit: 'Verifica il file',
    found: {
      code: 'Questo codice risulta registrato',
      file: 'Questo è il documento firmato, inalterato',
      auditReport: 'Questo è il rapporto di audit, inalterato',
    },
    codeOnly:
      'Un codice non dimostra che la Sua copia sia inalterata. Per averne la certezza, verifichi il file stesso.',
    organization: 'Inviato da',
    name: 'Oggetto',
    outcome: 'Esito',
    outcomes: {
      completed: 'Completato in data {time}',
      declined: 'Rifiutato in data {time}',
      expired: 'Scaduto in data {time}',
      cancelled: 'Annullato in data {time}',
    },
    notCompleted: 'La firma non è stata completata, perciò non esiste un documento firmato.',
    signers: 'Firmato da',
    fingerprints: 'Impronte (SHA-256)',
    auditReport: 'Rapporto di audit',
    unknownCode: {
      title: 'Questo codice non risulta',
      text: 'Controlli che non ci siano errori di battitura. Un codice è composto da 16 lettere e cifre e vale solo presso il servizio che lo ha emesso.',
    },
    unknownFile: {
      title: 'Questo file non risulta',
      text: 'Non è un documento completato né un rapporto di audit di questo servizio, oppure è stato modificato in seguito. Anche salvare o stampare di nuovo un PDF lo modifica. Se ha un file ZIP, verifichi uno alla volta i PDF che contiene.',
    },
    tooLarge: {
      title: 'Questo file è troppo grande per essere inviato',
      text: 'Inserisca invece il codice riportato nel rapporto di audit.',
    },
    unreadable: {
      title: 'Non c’era nulla da verificare',
      text: 'Inserisca un codice o scelga un file e riprovi.',
    },
  },
};
