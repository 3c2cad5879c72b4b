import type { identification as english } from '../en/identification.js';
import type { Translation } from '../translation.js';

export const identification: Translation<typeof english> = {
  identification: {
    status: {
      pending: {
        title: 'Potwierdzenie tożsamości',
        text: '{organization} prosi o zdjęcie dokumentu tożsamości i zdjęcie twarzy.',
      },
      returned: {
        title: 'Prosimy o ponowne przesłanie zdjęć',
        text: '{organization} nie może jeszcze potwierdzić tożsamości. Prosimy ponownie podać dane i dodać nowe zdjęcia.',
      },
      submitted: {
        title: 'Zdjęcia dotarły',
        text: '{organization} zleci ich sprawdzenie. Można zamknąć tę stronę i później otworzyć link, aby poznać wynik.',
      },
      approved: {
        title: 'Tożsamość potwierdzona',
        text: '{organization} akceptuje identyfikację. Dziękujemy.',
      },
      rejected: {
        title: 'Nie udało się potwierdzić tożsamości',
        text: 'W sprawie dalszych kroków prosimy o kontakt z: {organization}.',
      },
      expired: {
        title: 'Ten link wygasł',
        text: 'Nowy link może wysłać {organization}.',
      },
      cancelled: {
        title: 'Ta prośba została wycofana',
        text: 'Na pytania odpowie {organization}.',
      },
    },
    open: 'Prześlij zdjęcia',
    personal: 'Ten link jest osobisty. Prosimy go nie przekazywać.',
    until: 'Link jest ważny do {time}.',
    noScript: 'Ta strona wymaga JavaScriptu. Prosimy go włączyć lub użyć innej przeglądarki.',
    name: 'Imię i nazwisko',
    dateOfBirth: 'Data urodzenia',
    documentType: 'Rodzaj dokumentu',
    documentCountry: 'Kraj wydania',
    documentNumber: 'Numer dokumentu',
    types: {
      passport: 'Paszport',
      id_card: 'Dowód osobisty',
      driving_licence: 'Prawo jazdy',
      residence_permit: 'Karta pobytu',
    },
    images: {
      document: 'Przód dokumentu',
      documentBack: 'Tył dokumentu',
      selfie: 'Selfie',
    },
    hints: {
      document: 'Strona ze zdjęciem. Widoczne cztery rogi, bez odblasków.',
      documentBack: 'Tylko jeśli z tyłu są dane.',
      selfie: 'Prosimy patrzeć prosto w obiektyw, przy dobrym świetle.',
    },
    takePhoto: 'Zrób zdjęcie',
    chooseFile: 'Wybierz plik',
    consent:
      'Zgadzam się, aby te zdjęcia i dane były przechowywane i sprawdzane przez {organization} lub działającego na zlecenie dostawcę w celu potwierdzenia mojej tożsamości.',
    send: 'Wyślij do sprawdzenia',
    faults: {
      missing: 'Prosimy dodać to zdjęcie.',
      unreadable: 'Tego pliku nie można odczytać jako zdjęcia. Prosimy wybrać JPEG lub PNG.',
      small: 'To zdjęcie jest za małe. Prosimy użyć większego.',
      reason: 'Prosimy wybrać powód. Inny powód należy opisać w uwadze.',
    },
    why: 'Powód',
    reasons: {
      document_unreadable: 'Dokument jest nieostry lub nieczytelny.',
      document_incomplete: 'Brakuje części lub strony dokumentu.',
      document_expired: 'Dokument stracił ważność.',
      document_not_accepted: 'Ten rodzaj dokumentu nie jest akceptowany.',
      selfie_unclear: 'Twarz na selfie nie jest wyraźna.',
      person_differs: 'Selfie nie wydaje się przedstawiać posiadacza dokumentu.',
      data_differs: 'Dane różnią się od tych w dokumencie.',
      not_verifiable: 'Nie udało się zweryfikować dokumentu.',
      other: 'Inny powód.',
    },
    review: {
      title: 'Sprawdzenie identyfikacji',
      text: 'Prosimy porównać zdjęcia z tymi danymi. Niczego nie porównano automatycznie.',
      bornOnFile: 'Data urodzenia w kartotece',
      returnedBefore: 'Powód ostatniego zwrotu',
      decision: 'Decyzja: {name}',
      decisions: {
        approve: 'Zatwierdź',
        return: 'Zwróć do poprawy',
        reject: 'Odrzuć',
      },
      returnsLeft: 'Pozostałe zwroty: {left}',
      note: 'Uwaga dla tej osoby',
      confirm: 'Zapisz decyzję',
      done: {
        approve: 'Zatwierdzono',
        return: 'Zwrócono do poprawy',
        reject: 'Odrzucono',
      },
      doneBy: 'Decyzja ({name}) została zapisana. Można zamknąć tę stronę.',
      ended: 'Jeśli identyfikacja nadal czeka na sprawdzenie, prosimy poprosić o nowy link.',
    },
  },
};
