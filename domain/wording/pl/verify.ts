import type { verify as english } from '../en/verify.js';
import type { Translation } from '../translation.js';

export const verify: Translation<typeof english> = {
  verify: {
    title: 'Weryfikacja dokumentu',
    intro: 'Tutaj można porównać podpisany dokument lub raport z audytu z rejestrem prowadzonym przez tę usługę.',
    another: 'Sprawdź kolejny',
    codeLabel: 'Kod weryfikacyjny',
    codeHint: 'Znajduje się na pierwszej stronie raportu z audytu.',
    codeSubmit: 'Sprawdź kod',
    fileLabel: 'Podpisany plik PDF lub raport z audytu',
    fileStays: 'Plik pozostaje na Państwa urządzeniu. Wysyłany jest tylko jego odcisk cyfrowy.',
    fileIsSent: 'Plik jest wysyłany do tej usługi w celu sprawdzenia i nie jest przechowywany.',
    fileSubmit: 'Sprawdź plik',
    found: {
      code: 'Ten kod znajduje się w rejestrze',
      file: 'To jest podpisany dokument, bez zmian',
      auditReport: 'To jest raport z audytu, bez zmian',
    },
    codeOnly:
      'Kod nie dowodzi, że Państwa egzemplarz nie został zmieniony. Aby mieć pewność, prosimy sprawdzić sam plik.',
    organization: 'Nadawca',
    name: 'Temat',
    outcome: 'Wynik',
    outcomes: {
      completed: 'Zakończono {time}',
      declined: 'Odrzucono {time}',
      expired: 'Termin upłynął {time}',
      cancelled: 'Anulowano {time}',
    },
    notCompleted: 'Podpisywanie nie zostało ukończone, więc nie ma podpisanego dokumentu.',
    signers: 'Podpisany przez',
    fingerprints: 'Odciski cyfrowe (SHA-256)',
    auditReport: 'Raport z audytu',
    unknownCode: {
      title: 'Ten kod jest nieznany',
      text: 'Prosimy sprawdzić, czy nie ma literówek. Kod składa się z 16 liter i cyfr i działa tylko w usłudze, która go wydała. Dane, które zostały usunięte, nie są tu już znane.',
    },
    unknownFile: {
      title: 'Ten plik jest nieznany',
      text: 'Nie jest to ukończony dokument ani raport z audytu z tej usługi albo plik został później zmieniony. Ponowne zapisanie lub wydrukowanie pliku PDF również go zmienia. W przypadku archiwum ZIP prosimy sprawdzić zawarte w nim pliki PDF pojedynczo. Dane, które zostały usunięte, nie są tu już znane.',
    },
    tooLarge: {
      title: 'Ten plik jest za duży, aby go wysłać',
      text: 'Prosimy zamiast tego wpisać kod z raportu z audytu.',
    },
    unreadable: {
      title: 'Nie było czego sprawdzić',
      text: 'Prosimy wpisać kod lub wybrać plik i spróbować ponownie.',
    },
  },
  validation: {
    form: {
      title: 'Sprawdź podpisy w dowolnym pliku',
      intro:
        'Dla pliku PDF, podpisanego pliku XML, podpisu .p7m lub .p7s albo znacznika czasu, niezależnie od pochodzenia.',
      fileLabel: 'Plik z podpisem lub znacznikiem czasu',
      fileHint: 'Jest wysyłany do tej usługi w celu sprawdzenia i nie jest przechowywany.',
      more: 'Osobny podpis lub hasło?',
      contentLabel: 'Dokument, którego dotyczy',
      contentHint: 'Potrzebny, gdy podpis lub znacznik czasu jest osobnym plikiem, np. .p7s lub .tsr.',
      passwordLabel: 'Hasło do pliku PDF',
      submit: 'Sprawdź podpisy',
    },
    verdicts: {
      valid: 'Podpisy są ważne',
      validTimestamp: 'Znacznik czasu jest ważny',
      changed: 'Ten plik różni się od tego, co podpisano',
      invalid: 'Podpisy nie są ważne',
      unconfirmed: 'Nie udało się potwierdzić podpisów',
    },
    labels: {
      content: 'Podpisana treść',
      certificate: 'Certyfikat',
      time: 'Czas',
      changes: 'Późniejsze zmiany',
    },
    integrity: {
      intact: 'Niezmieniona.',
      broken: 'Nie zgadza się. Zmieniono treść lub podpis.',
      unsupported: 'Nie można sprawdzić: użyto metody, której ta usługa nie obsługuje.',
    },
    certificate: {
      issued: '{name}, wystawca: {issuer}',
      trusted: 'Ta usługa mu ufa.',
      untrusted: 'Ta usługa nie może potwierdzić, do kogo należy. Każdy może utworzyć certyfikat na dowolne nazwisko.',
      outOfDate: 'Wygasł lub nie był jeszcze ważny albo nic nie dowodzi, że użyto go w terminie.',
      revoked: 'Został unieważniony.',
      unknownRevocation: 'Nie udało się potwierdzić, że nie został unieważniony.',
      uncheckedRevocation: 'Nie sprawdzono, czy został unieważniony.',
      qualified: 'Według zaufanej listy jest to certyfikat kwalifikowany.',
    },
    time: {
      proven: '{time}, potwierdzony znacznikiem czasu',
      claimed: '{time}, zadeklarowany i niepotwierdzony',
    },
    changes: {
      none: 'Brak.',
      allowed: 'Tylko dozwolone, np. wypełnione pola, kolejne podpisy lub znaczniki czasu.',
      suspicious: 'Plik został później zmieniony w sposób, który może wpływać na jego treść.',
      partly: 'Obejmuje tylko część pliku.',
    },
    notOnRecord:
      'Ten plik nie figuruje w tutejszym rejestrze jako ukończony dokument. Może pochodzić z innego źródła albo może w nim jeszcze brakować podpisu. Proszę sprawdzić, czy podpisały go wszystkie oczekiwane osoby.',
    signature: 'Podpis {number}',
    countersignature: 'Kontrasygnata',
    timestamp: 'Znacznik czasu',
    details: 'Szczegóły techniczne (po angielsku)',
    misses: {
      unsigned: {
        title: 'Nie znaleziono podpisu',
        text: 'Plik nie zawiera podpisu elektronicznego, który można sprawdzić. Obraz podpisu nim nie jest. Jeśli podpis jest osobnym plikiem, proszę wybrać ten plik, a poniżej dodać dokument.',
      },
      needsContent: {
        title: 'Potrzebny jest także dokument',
        text: 'Ten podpis lub znacznik czasu dotyczy innego pliku. Proszę wybrać go ponownie, a poniżej dodać ten dokument.',
      },
      needsPassword: {
        title: 'Plik PDF wymaga hasła',
        text: 'Hasła nie podano lub było błędne. Proszę ponownie wybrać plik i wpisać hasło.',
      },
      unusable: {
        title: 'Nie można sprawdzić tego pliku',
        text: 'Jest uszkodzony lub zbyt złożony albo oba pliki do siebie nie pasują. Proszę ponownie uzyskać go od nadawcy i najpierw wybrać podpis.',
      },
    },
  },
};
