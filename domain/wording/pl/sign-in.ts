import type { signIn as english } from '../en/sign-in.js';
import type { Translation } from '../translation.js';

export const signIn: Translation<typeof english> = {
  signIn: {
    title: 'Logowanie',
    going: 'Przechodzimy do strony logowania…',
    returning: 'Sprawdzamy logowanie…',
    closeWindow: 'Możesz zamknąć to okno i wrócić do dokumentu.',
    windowBlocked:
      'Przeglądarka zablokowała okno logowania. Zezwól na wyskakujące okna na tej stronie i spróbuj ponownie.',
    failedTitle: 'Nie udało się zalogować',
    mismatchTitle: 'To nie jest zaproszona osoba',
    faults: {
      refused: 'Logowanie zostało anulowane lub odrzucone. Możesz spróbować ponownie.',
      unavailable: 'Usługa logowania jest teraz niedostępna. Spróbuj ponownie za kilka minut.',
      invalid:
        'Logowanie trwało zbyt długo lub nie udało się go potwierdzić. Spróbuj ponownie, a jeśli to się powtórzy, powiadom nadawcę.',
      mismatch:
        'Konto użyte do logowania nie pasuje do tego zaproszenia. Zaloguj się na właściwe konto lub poproś nadawcę o poprawienie Twoich danych.',
      closed: 'Tego logowania nie można już użyć do tej prośby. Otwórz swój link, aby sprawdzić jej stan.',
      elsewhere:
        'To logowanie zostało już użyte lub rozpoczęto je w innej przeglądarce. Otwórz tutaj link z zaproszenia i zaloguj się ponownie.',
    },
  },
};
