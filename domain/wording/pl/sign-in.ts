import type { signIn as english } from '../en/sign-in.js';
import type { Translation } from '../translation.js';

export const signIn: Translation<typeof english> = {
  signIn: {
    title: 'Logowanie',
    going: 'Przechodzimy do strony logowania…',
    returning: 'Sprawdzamy logowanie…',
    closeWindow: 'Można zamknąć to okno i wrócić do dokumentu.',
    windowBlocked:
      'Przeglądarka zablokowała okno logowania. Prosimy zezwolić na wyskakujące okna na tej stronie i spróbować ponownie.',
    failedTitle: 'Nie udało się zalogować',
    mismatchTitle: 'To nie jest zaproszona osoba',
    faults: {
      refused: 'Logowanie zostało anulowane lub odrzucone. Można spróbować ponownie.',
      unavailable: 'Usługa logowania jest teraz niedostępna. Prosimy spróbować ponownie za kilka minut.',
      invalid:
        'Logowanie trwało zbyt długo lub nie udało się go potwierdzić. Prosimy spróbować ponownie, a jeśli to się powtórzy, powiadomić nadawcę.',
      mismatch:
        'Konto użyte do logowania nie pasuje do tego zaproszenia. Prosimy zalogować się na właściwe konto lub poprosić nadawcę o poprawienie danych.',
      closed: 'Tego logowania nie można już użyć do tej prośby. Prosimy otworzyć link, aby sprawdzić jej stan.',
      elsewhere:
        'To logowanie zostało już użyte lub rozpoczęto je w innej przeglądarce. Prosimy otworzyć tutaj link z zaproszenia i zalogować się ponownie.',
    },
  },
};
