import type { signIn as english } from '../en/sign-in.js';
import type { Translation } from '../translation.js';

export const signIn: Translation<typeof english> = {
  signIn: {
    title: 'Inloggning',
    going: 'Du skickas till inloggningssidan…',
    returning: 'Din inloggning kontrolleras…',
    closeWindow: 'Du kan stänga det här fönstret och gå tillbaka till dokumentet.',
    windowBlocked:
      'Webbläsaren blockerade inloggningsfönstret. Tillåt popup-fönster för den här sidan och försök igen.',
    failedTitle: 'Du är inte inloggad',
    mismatchTitle: 'Det är inte den inbjudna personen',
    faults: {
      refused: 'Inloggningen avbröts eller nekades. Du kan försöka igen.',
      unavailable: 'Inloggningstjänsten går inte att nå just nu. Försök igen om några minuter.',
      invalid:
        'Inloggningen tog för lång tid eller kunde inte bekräftas. Försök igen och meddela avsändaren om det händer igen.',
      mismatch:
        'Kontot som du loggade in med stämmer inte med den här inbjudan. Logga in med rätt konto eller be avsändaren rätta dina uppgifter.',
      closed:
        'Inloggningen kan inte längre användas för den här begäran. Öppna din länk för att se hur det ligger till.',
      elsewhere:
        'Inloggningen har redan använts eller påbörjades i en annan webbläsare. Öppna länken i din inbjudan här och logga in igen.',
    },
  },
};
