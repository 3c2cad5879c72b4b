import type { guaranteeCheck as english } from '../en/guarantee-check.js';
import type { Translation } from '../translation.js';

export const guaranteeCheck: Translation<typeof english> = {
  guaranteeCheck: {
    how: 'Välj den förseglade PDF-filen för att kontrollera en garanti. För att kontrollera ett äkthetsintyg anger du koden på dess första sida: själva filen känns inte igen här.',
    inForce: 'Den här garantin gäller',
    ended: 'Den här garantin gäller inte längre',
    byCode:
      'Så här ser garantin ut i dag. Jämför med ditt intyg. Om de skiljer sig åt är intyget inaktuellt eller inte äkta: be om ett nytt.',
    byFile:
      'Din fil är garantin så som den förseglades, oförändrad. En del av beloppet kan ha betalats ut eller frisläppts sedan dess. Koden på äkthetsintyget visar vad som återstår.',
    amended:
      'Villkoren har ändrats sedan garantin utfärdades, så det förseglade dokumentet ensamt återger dem inte fullt ut.',
    ref: 'Garantens referens',
    date: 'Utfärdandedatum',
    expiry: 'Giltighetstid',
    endOfDay: 'Till och med {date} ({zone})',
    unlimited: 'Inget slutdatum',
    nominalAmount: 'Belopp',
    version: 'Villkorens version',
    fingerprint: 'Garantins fingeravtryck (SHA-256)',
    checkedAt: 'Kontrollerad',
  },
};
