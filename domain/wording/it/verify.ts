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
      text: 'Controlli che non ci siano errori di battitura. Un codice è composto da 16 lettere e cifre e vale solo presso il servizio che lo ha emesso. Una pratica che è stata cancellata non risulta più qui.',
    },
    unknownFile: {
      title: 'Questo file non risulta',
      text: 'Non è un documento completato né un rapporto di audit di questo servizio, oppure è stato modificato in seguito. Anche salvare o stampare di nuovo un PDF lo modifica. Se ha un file ZIP, verifichi uno alla volta i PDF che contiene. Una pratica che è stata cancellata non risulta più qui.',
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
  validation: {
    form: {
      title: 'Verifica le firme di qualsiasi file',
      intro: 'Per un PDF, un file XML firmato, una firma .p7m o .p7s o una marca temporale, di qualunque provenienza.',
      fileLabel: 'File con una firma o una marca temporale',
      fileHint: 'Viene inviato a questo servizio per la verifica e non viene conservato.',
      more: 'Firma separata o password?',
      contentLabel: 'Il documento a cui si riferisce',
      contentHint: 'Serve quando la firma o la marca temporale è un file a sé, ad esempio .p7s o .tsr.',
      passwordLabel: 'Password del PDF',
      submit: 'Verifica le firme',
    },
    verdicts: {
      valid: 'Le firme sono valide',
      validTimestamp: 'La marca temporale è valida',
      changed: 'Questo file non è quello che è stato firmato',
      invalid: 'Le firme non sono valide',
      unconfirmed: 'Non è stato possibile confermare le firme',
    },
    labels: {
      content: 'Contenuto firmato',
      certificate: 'Certificato',
      time: 'Data',
      changes: 'Modifiche successive',
    },
    integrity: {
      intact: 'Invariato.',
      broken: 'Non corrisponde. Il contenuto o la firma sono stati modificati.',
      unsupported: 'Non verificabile: usa un metodo che questo servizio non supporta.',
    },
    certificate: {
      issued: '{name}, rilasciato da {issuer}',
      trusted: 'Questo servizio lo considera attendibile.',
      untrusted:
        'Questo servizio non può confermare a chi appartiene. Chiunque può creare un certificato con qualsiasi nome.',
      outOfDate: 'Era scaduto o non ancora valido, oppure nulla prova che sia stato usato in tempo.',
      revoked: 'È stato revocato.',
      unknownRevocation: 'Non è stato possibile confermare che non sia revocato.',
      uncheckedRevocation: 'Non è stato controllato se sia revocato.',
      qualified: 'Secondo un elenco di fiducia, è un certificato qualificato.',
    },
    time: {
      proven: '{time}, provata da una marca temporale',
      claimed: '{time}, dichiarata e non provata',
    },
    changes: {
      none: 'Nessuna.',
      allowed: 'Solo quelle consentite, come campi compilati, altre firme o marche temporali.',
      suspicious: 'Il file è stato poi modificato in un modo che può alterarne il contenuto.',
      partly: 'Copre solo una parte del file.',
    },
    notOnRecord:
      'Questo file non risulta qui registrato come documento completato. Può provenire da altrove o mancare ancora di una firma. Controlli che abbiano firmato tutte le persone previste.',
    signature: 'Firma {number}',
    countersignature: 'Controfirma',
    timestamp: 'Marca temporale',
    details: 'Dettagli tecnici (in inglese)',
    misses: {
      unsigned: {
        title: 'Nessuna firma trovata',
        text: 'Il file non contiene firme elettroniche verificabili. L’immagine di una firma non lo è. Se la firma è in un file separato, scelga quello e aggiunga sotto il documento.',
      },
      needsContent: {
        title: 'Serve anche il documento',
        text: 'Questa firma o marca temporale si riferisce a un altro file. La scelga di nuovo e aggiunga sotto quel documento.',
      },
      needsPassword: {
        title: 'Il PDF richiede la password',
        text: 'La password mancava o era errata. Scelga di nuovo il file e inserisca la password.',
      },
      unusable: {
        title: 'Questo file non può essere verificato',
        text: 'È danneggiato o troppo complesso, oppure i due file non vanno insieme. Lo richieda di nuovo al mittente e scelga per prima la firma.',
      },
    },
  },
};
