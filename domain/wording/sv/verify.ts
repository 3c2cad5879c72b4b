import type { verify as english } from '../en/verify.js';
import type { Translation } from '../translation.js';

export const verify: Translation<typeof english> = {
  verify: {
    title: 'Verifiera ett dokument',
    intro: 'Kontrollera ett signerat dokument eller en granskningsrapport mot tjänstens register.',
    another: 'Ny kontroll',
    codeLabel: 'Verifieringskod',
    codeHint: 'Den står på granskningsrapportens första sida.',
    codeSubmit: 'Kontrollera koden',
    fileLabel: 'Signerad pdf eller granskningsrapport',
    fileStays: 'Filen stannar på din enhet. Bara dess fingeravtryck skickas.',
    fileIsSent: 'Filen skickas till tjänsten för kontroll och sparas inte.',
    fileSubmit: 'Kontrollera filen',
    found: {
      code: 'Koden finns i registret',
      file: 'Det här är det signerade dokumentet, oförändrat',
      auditReport: 'Det här är granskningsrapporten, oförändrad',
    },
    codeOnly: 'En kod visar inte att ditt exemplar är oförändrat. Kontrollera själva filen för att vara säker.',
    organization: 'Skickat av',
    name: 'Ämne',
    outcome: 'Resultat',
    outcomes: {
      completed: 'Slutfört den {time}',
      declined: 'Avböjt den {time}',
      expired: 'Gick ut den {time}',
      cancelled: 'Återkallat den {time}',
    },
    notCompleted: 'Signeringen slutfördes inte, så det finns inget signerat dokument.',
    signers: 'Signerat av',
    fingerprints: 'Fingeravtryck (SHA-256)',
    auditReport: 'Granskningsrapport',
    unknownCode: {
      title: 'Koden är okänd',
      text: 'Kontrollera att du har skrivit rätt. En kod har 16 bokstäver och siffror och fungerar bara hos tjänsten som utfärdade den.',
    },
    unknownFile: {
      title: 'Filen är okänd',
      text: 'Den är inte ett slutfört dokument eller en granskningsrapport från den här tjänsten, eller så har den ändrats sedan dess. En pdf ändras också när den sparas om eller skrivs ut på nytt. Om du har en zip-fil kontrollerar du pdf-filerna i den en i taget.',
    },
    tooLarge: {
      title: 'Filen är för stor för att skickas',
      text: 'Ange koden från granskningsrapporten i stället.',
    },
    unreadable: {
      title: 'Det fanns inget att kontrollera',
      text: 'Ange en kod eller välj en fil och försök igen.',
    },
  },
};
