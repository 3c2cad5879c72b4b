import type { messages as english } from '../en/messages.js';
import type { Translation } from '../translation.js';

export const messages: Translation<typeof english> = {
  mail: {
    greeting: 'Beste {name},',
    sign: {
      invite: 'Graag ondertekenen: {dossier}',
      revised: 'Herzien, graag ondertekenen: {dossier}',
      reminder: 'Herinnering, graag ondertekenen: {dossier}',
      title: 'Uw handtekening wordt gevraagd',
      text: '{organization} vraagt u ‘{dossier}’ te lezen en te ondertekenen.',
      action: 'Bekijken en ondertekenen',
    },
    review: {
      invite: 'Graag beoordelen: {dossier}',
      revised: 'Herzien, graag beoordelen: {dossier}',
      reminder: 'Herinnering, graag beoordelen: {dossier}',
      title: 'Uw goedkeuring wordt gevraagd',
      text: '{organization} vraagt u ‘{dossier}’ te lezen en goed te keuren.',
      action: 'Bekijken en goedkeuren',
    },
    stillWaiting: 'Ter herinnering: dit verzoek wacht nog op uw reactie.',
    newRound: 'Dit is een nieuwe versie. Deze vervangt de vorige, dus iedereen krijgt het verzoek opnieuw.',
    delegatedBy: '{by} heeft dit verzoek aan u overgedragen.',
    message: 'Bericht van {organization}',
    deadline: 'Wilt u uiterlijk {time} reageren?',
    reason: 'Opgegeven reden',
    progress: {
      one: 'Afgerond door {done} van {count} persoon.',
      other: 'Afgerond door {done} van de {count} personen.',
    },
    signed: {
      subject: '{by} heeft ondertekend: {dossier}',
      title: 'Er is een handtekening gezet',
      text: '{by} heeft ‘{dossier}’ ondertekend.',
    },
    approved: {
      subject: '{by} heeft goedgekeurd: {dossier}',
      title: 'Er is goedkeuring gegeven',
      text: '{by} heeft ‘{dossier}’ goedgekeurd.',
    },
    declined: {
      subject: 'Geweigerd: {dossier}',
      title: 'Het verzoek is geweigerd',
      text: '{by} heeft ‘{dossier}’ geweigerd. Ondertekenen is niet meer mogelijk.',
      goesOnSubject: '{by} heeft geweigerd: {dossier}',
      goesOnTitle: 'Eén persoon heeft geweigerd',
      goesOn:
        '{by} heeft ‘{dossier}’ geweigerd. Het verzoek loopt door, omdat er in de groep nog genoeg anderen kunnen reageren.',
    },
    delegated: {
      subject: 'Overgedragen aan {invitee}: {dossier}',
      title: 'Het verzoek is overgedragen',
      text: '{by} heeft ‘{dossier}’ overgedragen aan {invitee}, die nu als vervanger reageert.',
    },
    code: {
      subject: 'Uw eenmalige code van {organization}',
      title: 'Uw eenmalige code',
      text: 'Vul deze code in op de pagina waar u de code hebt aangevraagd:',
      keyPurpose: 'Hiermee kan de sleutel ‘{key}’ van {organization} drie minuten lang ondertekenen.',
      purpose: 'Hiermee bevestigt u dat u zelf ‘{dossier}’ van {organization} opent en beantwoordt.',
      others: {
        one: 'De code geldt ook voor {count} ander verzoek van {organization} dat op u wacht.',
        other: 'De code geldt ook voor {count} andere verzoeken van {organization} die op u wachten.',
      },
      valid: {
        one: 'De code werkt één keer en is {count} minuut geldig.',
        other: 'De code werkt één keer en is {count} minuten geldig.',
      },
      warning:
        'Deel deze code nooit, ook niet met {organization}. Hebt u geen code aangevraagd? Dan kunt u dit bericht negeren.',
    },
    blocked: {
      subject: '{invitee} is geblokkeerd: {dossier}',
      title: 'Te veel onjuiste codes',
      text: 'Er is te vaak een onjuiste code ingevuld voor {invitee}, die ‘{dossier}’ nu niet meer kan openen. Ga na of deze persoon de pogingen zelf heeft gedaan en hef daarna de blokkering op.',
    },
    returned: {
      subject: 'Teruggestuurd voor wijziging: {dossier}',
      title: 'Er is om wijzigingen gevraagd',
      text: '{by} heeft ‘{dossier}’ teruggestuurd voor wijziging. Het ondertekenen ligt stil totdat er een nieuwe versie is verstuurd.',
    },
    completed: {
      subject: 'Voltooid: {dossier}',
      title: 'Ondertekend en voltooid',
      text: 'Iedereen is klaar en ‘{dossier}’ is voltooid.',
      attached: 'Uw ondertekende exemplaar vindt u in de bijlage. Bewaar het op een veilige plek.',
      action: 'Uw exemplaar downloaden',
    },
    cancelled: {
      subject: 'Geannuleerd: {dossier}',
      title: 'Het verzoek is geannuleerd',
      text: '‘{dossier}’ van {organization} kan niet meer worden ondertekend. U hoeft niets te doen.',
    },
    expired: {
      subject: 'Verlopen: {dossier}',
      title: 'Het verzoek is verlopen',
      text: 'De termijn voor ‘{dossier}’ is verstreken voordat iedereen klaar was. Ondertekenen is niet meer mogelijk.',
    },
    inviteExpired: {
      subject: 'Uitnodiging verlopen: {dossier}',
      title: 'Een uitnodiging is verlopen',
      text: '{invitee} heeft niet op tijd gereageerd op ‘{dossier}’. Stuur een nieuwe uitnodiging om verder te gaan.',
    },
    undeliverable: {
      subject: '{invitee} niet bereikt: {dossier}',
      title: 'Een bericht kon niet worden bezorgd',
      text: 'Het bericht aan {invitee} over ‘{dossier}’ is geweigerd voor het adres {address}. Controleer het adres of geef de link op een andere manier door.',
    },
    linkFallback: 'Werkt de knop niet? Kopieer dan dit adres naar uw browser:',
    personal:
      'Deze link is alleen voor u. Stuur dit bericht niet door: iedereen die de link heeft, kan namens u handelen.',
    footer: 'Verzonden door Countersign namens {organization}.',
  },
  sms: {
    notice: '{organization} - {subject}',
    keyCode: '{code} is uw code van {organization} om te ondertekenen met de sleutel "{key}".',
    code: '{code} is uw code van {organization} voor "{dossier}".',
    others: { one: 'Geldt ook voor {count} ander verzoek.', other: 'Geldt ook voor {count} andere verzoeken.' },
    valid: { one: '{count} minuut geldig. Deel de code nooit.', other: '{count} minuten geldig. Deel de code nooit.' },
  },
};
