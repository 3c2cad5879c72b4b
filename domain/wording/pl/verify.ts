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
      text: 'Prosimy sprawdzić, czy nie ma literówek. Kod składa się z 16 liter i cyfr i działa tylko w usłudze, która go wydała.',
    },
    unknownFile: {
      title: 'Ten plik jest nieznany',
      text: 'Nie jest to ukończony dokument ani raport z audytu z tej usługi albo plik został później zmieniony. Ponowne zapisanie lub wydrukowanie pliku PDF również go zmienia. W przypadku archiwum ZIP prosimy sprawdzić zawarte w nim pliki PDF pojedynczo.',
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
};
