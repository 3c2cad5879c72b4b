import type { consent as english } from '../en/consent.js';
import type { Translation } from '../translation.js';

export const consent: Translation<typeof english> = {
  consentPage: {
    statement:
      'Wybierając „{button}”, jako {name} wyrażasz zgodę na powyższe. {organization} przechowuje opieczętowany zapis tej zgody wraz z czasem, Twoim adresem IP i nazwą przeglądarki.',
    agree: 'Wyrażam zgodę',
    decline: 'Odmów',
    sure: 'Odmówić zgody? Tej decyzji nie można cofnąć.',
    confirm: 'Tak, odmów',
    back: 'Wstecz',
    incomplete: 'Powyżej czegoś brakuje lub coś jest nieprawidłowe. Uzupełnij to i spróbuj ponownie.',
    notLoaded: 'Dokument jeszcze się nie wczytał. Jeśli się nie pojawi, odśwież stronę.',
    needsScript: 'Ta strona potrzebuje JavaScriptu, aby przyjąć odpowiedź.',
    onward: 'Dalej',
    download: 'Pobierz zapis zgody',
    given: {
      title: 'Dziękujemy, zgoda została wyrażona',
      text: 'Twoja zgoda została zapisana. Przechowuje ją {organization}.',
    },
    declined: {
      title: 'Odmówiono zgody',
      text: '{organization} nie otrzymuje Twojej zgody.',
    },
    expired: {
      title: 'Ta prośba wygasła',
      text: 'Poproś nadawcę ({organization}) o nowy link.',
    },
    cancelled: {
      title: 'Ta prośba została anulowana',
      text: 'W razie pytań skontaktuj się z nadawcą ({organization}).',
    },
  },
  consentCheck: {
    found: 'To jest zapis zgody, bez zmian',
    signer: 'Wskazana osoba',
    givenAt: 'Data zgody',
    record: 'Zapis zgody',
    shown: 'Wyświetlona treść',
    unchecked: 'Osobę wskazał nadawca. Ta usługa nie sprawdzała, kto miał link.',
  },
};
