import type { guaranteeCheck as english } from '../en/guarantee-check.js';
import type { Translation } from '../translation.js';

export const guaranteeCheck: Translation<typeof english> = {
  guaranteeCheck: {
    how: 'Aby sprawdzić gwarancję, wybierz jej opieczętowany plik PDF. Aby sprawdzić certyfikat autentyczności, wpisz kod z jego pierwszej strony: sam ten plik nie jest tu rozpoznawany.',
    inForce: 'Ta gwarancja obowiązuje',
    ended: 'Ta gwarancja już nie obowiązuje',
    byCode:
      'Oto dzisiejszy stan gwarancji. Porównaj go ze swoim certyfikatem. Jeśli się różnią, certyfikat jest nieaktualny lub nieautentyczny: poproś o nowy.',
    byFile:
      'Twój plik to gwarancja w postaci, w jakiej ją opieczętowano, bez zmian. Część kwoty mogła zostać od tego czasu wypłacona lub zwolniona. Kod z certyfikatu autentyczności pokazuje, ile pozostało.',
    amended: 'Warunki zmieniono po wystawieniu gwarancji, więc sam opieczętowany dokument nie podaje ich w całości.',
    ref: 'Numer referencyjny gwaranta',
    date: 'Data wystawienia',
    expiry: 'Termin ważności',
    endOfDay: 'Do końca dnia {date} ({zone})',
    unlimited: 'Bezterminowo',
    nominalAmount: 'Kwota',
    version: 'Wersja warunków',
    fingerprint: 'Odcisk gwarancji (SHA-256)',
    checkedAt: 'Sprawdzono',
  },
};
