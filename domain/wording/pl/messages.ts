import type { messages as english } from '../en/messages.js';
import type { Translation } from '../translation.js';

export const messages: Translation<typeof english> = {
  mail: {
    greeting: 'Dzień dobry, {name}!',
    sign: {
      invite: 'Prośba o podpis: {dossier}',
      revised: 'Poprawiona wersja do podpisu: {dossier}',
      reminder: 'Przypomnienie o podpisie: {dossier}',
      title: 'Prosimy o złożenie podpisu',
      text: '{organization} prosi o przeczytanie i podpisanie dokumentu „{dossier}”.',
      action: 'Przejrzyj i podpisz',
    },
    review: {
      invite: 'Prośba o zatwierdzenie: {dossier}',
      revised: 'Poprawiona wersja do zatwierdzenia: {dossier}',
      reminder: 'Przypomnienie o zatwierdzeniu: {dossier}',
      title: 'Prosimy o zatwierdzenie',
      text: '{organization} prosi o przeczytanie i zatwierdzenie dokumentu „{dossier}”.',
      action: 'Przejrzyj i zatwierdź',
    },
    stillWaiting: 'Przypominamy, że ta prośba nadal czeka na Państwa odpowiedź.',
    newRound: 'To jest nowa wersja. Zastępuje poprzednią, dlatego wszystkie osoby są proszone o ponowną odpowiedź.',
    delegatedBy: '{by} przekazuje Państwu tę prośbę.',
    message: 'Wiadomość od: {organization}',
    deadline: 'Termin odpowiedzi: {time}.',
    reason: 'Podany powód',
    progress: {
      one: 'Otrzymane odpowiedzi: {done} z {count}.',
      few: 'Otrzymane odpowiedzi: {done} z {count}.',
      many: 'Otrzymane odpowiedzi: {done} z {count}.',
      other: 'Otrzymane odpowiedzi: {done} z {count}.',
    },
    signed: {
      subject: 'Złożono podpis ({by}): {dossier}',
      title: 'Złożono podpis',
      text: 'Dokument „{dossier}” został podpisany przez: {by}.',
    },
    approved: {
      subject: 'Zatwierdzono ({by}): {dossier}',
      title: 'Dokument został zatwierdzony',
      text: 'Dokument „{dossier}” został zatwierdzony przez: {by}.',
    },
    declined: {
      subject: 'Odrzucono: {dossier}',
      title: 'Prośba została odrzucona',
      text: 'Dokument „{dossier}” został odrzucony przez: {by}. Nie można go już podpisać.',
      goesOnSubject: 'Odmowa ({by}): {dossier}',
      goesOnTitle: 'Jedna osoba odmówiła',
      goesOn:
        'Dokument „{dossier}” został odrzucony przez: {by}. Proces trwa nadal, ponieważ w tej grupie może jeszcze odpowiedzieć wystarczająco wiele osób.',
    },
    delegated: {
      subject: 'Przekazano innej osobie ({invitee}): {dossier}',
      title: 'Prośba została przekazana',
      text: '{by} przekazuje dokument „{dossier}” innej osobie. W zastępstwie odpowie {invitee}.',
    },
    code: {
      subject: 'Kod jednorazowy od: {organization}',
      title: 'Państwa kod jednorazowy',
      text: 'Prosimy wpisać ten kod na stronie, na której został zamówiony:',
      keyPurpose: 'Kod pozwala przez trzy minuty podpisywać kluczem „{key}” ({organization}).',
      purpose:
        'Kod potwierdza, że to Państwo otwierają dokument „{dossier}” (nadawca: {organization}) i udzielają odpowiedzi.',
      others: {
        one: 'Obejmuje też {count} inną oczekującą prośbę od tego nadawcy ({organization}).',
        few: 'Obejmuje też {count} inne oczekujące prośby od tego nadawcy ({organization}).',
        many: 'Obejmuje też {count} innych oczekujących próśb od tego nadawcy ({organization}).',
        other: 'Obejmuje też {count} innej oczekującej prośby od tego nadawcy ({organization}).',
      },
      valid: {
        one: 'Można go użyć tylko raz i jest ważny przez {count} minutę.',
        few: 'Można go użyć tylko raz i jest ważny przez {count} minuty.',
        many: 'Można go użyć tylko raz i jest ważny przez {count} minut.',
        other: 'Można go użyć tylko raz i jest ważny przez {count} minuty.',
      },
      warning:
        'Prosimy nigdy nikomu nie podawać tego kodu, nawet nadawcy ({organization}). Jeśli nie zamawiali Państwo kodu, prosimy zignorować tę wiadomość.',
    },
    blocked: {
      subject: 'Zablokowano dostęp ({invitee}): {dossier}',
      title: 'Zbyt wiele błędnych kodów',
      text: 'Zbyt wiele razy wpisano błędny kod, dlatego {invitee} nie może już otworzyć dokumentu „{dossier}”. Prosimy upewnić się, że próby podjęła ta osoba, a następnie odblokować jej dostęp.',
    },
    returned: {
      subject: 'Zwrócono do poprawy: {dossier}',
      title: 'Poproszono o zmiany',
      text: 'Dokument „{dossier}” został zwrócony do poprawy przez: {by}. Podpisywanie jest wstrzymane do czasu wysłania nowej wersji.',
    },
    completed: {
      subject: 'Zakończono: {dossier}',
      title: 'Podpisano i zakończono',
      text: 'Wszystkie osoby odpowiedziały i podpisywanie dokumentu „{dossier}” zostało zakończone.',
      attached: 'Podpisany egzemplarz znajduje się w załączniku. Prosimy przechowywać go w bezpiecznym miejscu.',
      action: 'Pobierz swój egzemplarz',
    },
    cancelled: {
      subject: 'Anulowano: {dossier}',
      title: 'Prośba została anulowana',
      text: 'Dokumentu „{dossier}” (nadawca: {organization}) nie można już podpisać. Nie muszą Państwo nic robić.',
    },
    expired: {
      subject: 'Termin upłynął: {dossier}',
      title: 'Prośba wygasła',
      text: 'Termin dla dokumentu „{dossier}” upłynął, zanim wszystkie osoby odpowiedziały. Nie można go już podpisać.',
    },
    inviteExpired: {
      subject: 'Zaproszenie wygasło: {dossier}',
      title: 'Zaproszenie wygasło',
      text: 'Zaproszona osoba ({invitee}) nie odpowiedziała w terminie w sprawie dokumentu „{dossier}”. Aby kontynuować, prosimy wysłać nowe zaproszenie.',
    },
    undeliverable: {
      subject: 'Nie doręczono wiadomości ({invitee}): {dossier}',
      title: 'Nie udało się doręczyć wiadomości',
      text: 'Wiadomość w sprawie dokumentu „{dossier}” (odbiorca: {invitee}) została odrzucona dla adresu {address}. Prosimy sprawdzić adres lub przekazać link w inny sposób.',
    },
    linkFallback: 'Jeśli przycisk nie działa, prosimy skopiować ten adres do przeglądarki:',
    personal:
      'Ten link jest przeznaczony wyłącznie dla Państwa. Prosimy nie przekazywać tej wiadomości dalej: każdy, kto ma link, może działać w Państwa imieniu.',
    footer: 'Wysłano przez Countersign w imieniu: {organization}.',
  },
  sms: {
    notice: '{organization} - {subject}',
    keyCode: '{code} to kod do podpisywania kluczem "{key}" ({organization}).',
    code: '{code} to kod do "{dossier}" ({organization}).',
    others: {
      one: 'Obejmuje też {count} inną prośbę.',
      few: 'Obejmuje też {count} inne prośby.',
      many: 'Obejmuje też {count} innych próśb.',
      other: 'Obejmuje też {count} innej prośby.',
    },
    valid: {
      one: 'Ważny {count} minutę. Prosimy nikomu go nie podawać.',
      few: 'Ważny {count} minuty. Prosimy nikomu go nie podawać.',
      many: 'Ważny {count} minut. Prosimy nikomu go nie podawać.',
      other: 'Ważny {count} minuty. Prosimy nikomu go nie podawać.',
    },
  },
};
