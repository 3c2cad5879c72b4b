import type { messages as english } from '../en/messages.js';
import type { Translation } from '../translation.js';

export const messages: Translation<typeof english> = {
  mail: {
    greeting: 'Hej {name},',
    sign: {
      invite: 'Att signera: {dossier}',
      revised: 'Reviderad version att signera: {dossier}',
      reminder: 'Påminnelse om att signera: {dossier}',
      title: 'Din signatur behövs',
      text: '{organization} ber dig att läsa och signera ”{dossier}”.',
      action: 'Granska och signera',
    },
    review: {
      invite: 'Att granska: {dossier}',
      revised: 'Reviderad version att granska: {dossier}',
      reminder: 'Påminnelse om att granska: {dossier}',
      title: 'Ditt godkännande behövs',
      text: '{organization} ber dig att läsa och godkänna ”{dossier}”.',
      action: 'Granska och godkänn',
    },
    stillWaiting: 'Det här är en påminnelse: ärendet väntar fortfarande på ditt svar.',
    newRound: 'Det här är en ny version. Den ersätter den tidigare, så alla tillfrågas på nytt.',
    delegatedBy: '{by} har lämnat över det här ärendet till dig.',
    message: 'Meddelande från {organization}',
    deadline: 'Svara senast den {time}.',
    reason: 'Angiven anledning',
    progress: { one: '{done} av {count} person är klar.', other: '{done} av {count} personer är klara.' },
    signed: {
      subject: '{by} har signerat: {dossier}',
      title: 'En signatur har lagts till',
      text: '{by} har signerat ”{dossier}”.',
    },
    approved: {
      subject: '{by} har godkänt: {dossier}',
      title: 'Ett godkännande har lämnats',
      text: '{by} har godkänt ”{dossier}”.',
    },
    declined: {
      subject: 'Avböjt: {dossier}',
      title: 'Ärendet har avböjts',
      text: '{by} har avböjt ”{dossier}”. Det går inte längre att signera.',
      goesOnSubject: '{by} har avböjt: {dossier}',
      goesOnTitle: 'En person har avböjt',
      goesOn: '{by} har avböjt ”{dossier}”. Ärendet fortsätter, eftersom tillräckligt många andra i gruppen kan svara.',
    },
    delegated: {
      subject: 'Överlämnat till {invitee}: {dossier}',
      title: 'Ärendet har lämnats över',
      text: '{by} har lämnat över ”{dossier}” till {invitee}, som svarar i stället.',
    },
    code: {
      subject: 'Din engångskod från {organization}',
      title: 'Din engångskod',
      text: 'Ange den här koden på sidan där du begärde den:',
      keyPurpose: 'Den låter nyckeln ”{key}” hos {organization} signera i tre minuter.',
      purpose: 'Den bekräftar att det är du som öppnar och besvarar ”{dossier}” från {organization}.',
      others: {
        one: 'Den gäller också för {count} annat ärende från {organization} som väntar på dig.',
        other: 'Den gäller också för {count} andra ärenden från {organization} som väntar på dig.',
      },
      valid: {
        one: 'Den kan användas en gång och gäller i {count} minut.',
        other: 'Den kan användas en gång och gäller i {count} minuter.',
      },
      warning:
        'Lämna aldrig ut koden, inte ens till {organization}. Om du inte har begärt den kan du bortse från det här meddelandet.',
    },
    blocked: {
      subject: '{invitee} har spärrats: {dossier}',
      title: 'För många felaktiga koder',
      text: 'Fel kod har angetts för många gånger för {invitee}, som inte längre kan öppna ”{dossier}”. Kontrollera att det var personen själv som gjorde försöken och häv sedan spärren.',
    },
    returned: {
      subject: 'Återsänt för ändring: {dossier}',
      title: 'Ändringar har begärts',
      text: '{by} har skickat tillbaka ”{dossier}” för ändring. Signeringen är pausad tills en ny version har skickats.',
    },
    completed: {
      subject: 'Slutfört: {dossier}',
      title: 'Signerat och klart',
      text: 'Alla är klara och ärendet ”{dossier}” är slutfört.',
      attached: 'Ditt signerade exemplar är bifogat. Spara det på ett säkert ställe.',
      action: 'Ladda ner ditt exemplar',
    },
    cancelled: {
      subject: 'Återkallat: {dossier}',
      title: 'Ärendet har återkallats',
      text: '”{dossier}” från {organization} kan inte längre signeras. Du behöver inte göra något.',
    },
    expired: {
      subject: 'Tiden har gått ut: {dossier}',
      title: 'Tiden för ärendet har gått ut',
      text: 'Tidsfristen för ”{dossier}” löpte ut innan alla var klara. Det går inte längre att signera.',
    },
    inviteExpired: {
      subject: 'Inbjudan har gått ut: {dossier}',
      title: 'En inbjudan har gått ut',
      text: '{invitee} svarade inte på ”{dossier}” i tid. Skicka en ny inbjudan så att ärendet kan fortsätta.',
    },
    undeliverable: {
      subject: 'Kunde inte nå {invitee}: {dossier}',
      title: 'Ett meddelande kunde inte levereras',
      text: 'Meddelandet till {invitee} om ”{dossier}” avvisades för adressen {address}. Kontrollera adressen eller lämna länken på annat sätt.',
    },
    linkFallback: 'Om knappen inte fungerar kan du kopiera den här adressen till din webbläsare:',
    personal: 'Länken är personlig. Vidarebefordra inte meddelandet: alla som har länken kan agera i ditt namn.',
    footer: 'Skickat av Countersign på uppdrag av {organization}.',
  },
  sms: {
    notice: '{organization} - {subject}',
    keyCode: '{code} är din kod från {organization} för att signera med nyckeln "{key}".',
    code: '{code} är din kod från {organization} för "{dossier}".',
    others: { one: 'Gäller även {count} annat ärende.', other: 'Gäller även {count} andra ärenden.' },
    valid: {
      one: 'Giltig i {count} minut. Lämna aldrig ut den.',
      other: 'Giltig i {count} minuter. Lämna aldrig ut den.',
    },
  },
};
