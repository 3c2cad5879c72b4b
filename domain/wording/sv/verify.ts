import type { verify as english } from '../en/verify.js';
import type { Translation } from '../translation.js';

export const verify: Translation<typeof english> = {
  verify: {
    title: 'Verifiera ett dokument',
    intro: 'Kontrollera ett signerat dokument eller en granskningsrapport mot tjänstens register.',
    another: 'Ny kontroll',
    codeLabel: 'Verifieringskod',
    codeHint: 'Den står på granskningsrapportens första sida.',
    codeSubmit: 'Kontrollera koden',
    fileLabel: 'Signerad pdf eller granskningsrapport',
    fileStays: 'Filen stannar på din enhet. Bara dess fingeravtryck skickas.',
    fileIsSent: 'Filen skickas till tjänsten för kontroll och sparas inte.',
    fileSubmit: 'Kontrollera filen',
    found: {
      code: 'Koden finns i registret',
      file: 'Det här är det signerade dokumentet, oförändrat',
      auditReport: 'Det här är granskningsrapporten, oförändrad',
    },
    codeOnly: 'En kod visar inte att ditt exemplar är oförändrat. Kontrollera själva filen för att vara säker.',
    organization: 'Skickat av',
    name: 'Ämne',
    outcome: 'Resultat',
    outcomes: {
      completed: 'Slutfört den {time}',
      declined: 'Avböjt den {time}',
      expired: 'Gick ut den {time}',
      cancelled: 'Återkallat den {time}',
    },
    notCompleted: 'Signeringen slutfördes inte, så det finns inget signerat dokument.',
    signers: 'Signerat av',
    fingerprints: 'Fingeravtryck (SHA-256)',
    auditReport: 'Granskningsrapport',
    unknownCode: {
      title: 'Koden är okänd',
      text: 'Kontrollera att du har skrivit rätt. En kod har 16 bokstäver och siffror och fungerar bara hos tjänsten som utfärdade den. Ett ärende som har raderats är inte längre känt här.',
    },
    unknownFile: {
      title: 'Filen är okänd',
      text: 'Den är inte ett slutfört dokument eller en granskningsrapport från den här tjänsten, eller så har den ändrats sedan dess. En pdf ändras också när den sparas om eller skrivs ut på nytt. Om du har en zip-fil kontrollerar du pdf-filerna i den en i taget. Ett ärende som har raderats är inte längre känt här.',
    },
    tooLarge: {
      title: 'Filen är för stor för att skickas',
      text: 'Ange koden från granskningsrapporten i stället.',
    },
    unreadable: {
      title: 'Det fanns inget att kontrollera',
      text: 'Ange en kod eller välj en fil och försök igen.',
    },
  },
  validation: {
    form: {
      title: 'Kontrollera signaturerna i valfri fil',
      intro: 'För en pdf, en signerad XML-fil, en .p7m- eller .p7s-signatur eller en tidsstämpel, oavsett ursprung.',
      fileLabel: 'Fil med signatur eller tidsstämpel',
      fileHint: 'Den skickas till tjänsten för kontroll och sparas inte.',
      more: 'Separat signatur eller lösenord?',
      contentLabel: 'Dokumentet som den hör till',
      contentHint: 'Behövs när signaturen eller tidsstämpeln är en egen fil, till exempel .p7s eller .tsr.',
      passwordLabel: 'Pdf-filens lösenord',
      submit: 'Kontrollera signaturerna',
    },
    verdicts: {
      valid: 'Signaturerna är giltiga',
      validTimestamp: 'Tidsstämpeln är giltig',
      changed: 'Filen är inte det som signerades',
      invalid: 'Signaturerna är inte giltiga',
      unconfirmed: 'Signaturerna kunde inte bekräftas',
    },
    labels: {
      content: 'Signerat innehåll',
      certificate: 'Certifikat',
      time: 'Tidpunkt',
      changes: 'Senare ändringar',
    },
    integrity: {
      intact: 'Oförändrat.',
      broken: 'Stämmer inte. Innehållet eller signaturen har ändrats.',
      unsupported: 'Kan inte kontrolleras: tjänsten stöder inte metoden som används.',
    },
    certificate: {
      issued: '{name}, utfärdat av {issuer}',
      trusted: 'Tjänsten litar på det.',
      untrusted:
        'Tjänsten kan inte bekräfta vems det är. Vem som helst kan skapa ett certifikat i vilket namn som helst.',
      outOfDate: 'Det hade gått ut eller var ännu inte giltigt, eller så visar inget att det användes i tid.',
      revoked: 'Det har spärrats.',
      unknownRevocation: 'Det gick inte att bekräfta att det inte är spärrat.',
      uncheckedRevocation: 'Det har inte kontrollerats om det är spärrat.',
      qualified: 'Enligt en betrodd förteckning är det ett kvalificerat certifikat.',
    },
    time: {
      proven: '{time}, styrkt av en tidsstämpel',
      claimed: '{time}, uppgiven men inte styrkt',
    },
    changes: {
      none: 'Inga.',
      allowed: 'Bara tillåtna, som ifyllda fält, fler signaturer eller tidsstämplar.',
      suspicious: 'Filen har ändrats i efterhand på ett sätt som kan påverka vad som står i den.',
      partly: 'Bara en del av filen omfattas.',
    },
    notOnRecord:
      'Filen finns inte registrerad här som ett slutfört dokument. Den kan komma från annat håll eller fortfarande sakna en signatur. Kontrollera att alla du väntar dig har signerat.',
    signature: 'Signatur {number}',
    countersignature: 'Kontrasignatur',
    timestamp: 'Tidsstämpel',
    details: 'Tekniska detaljer (på engelska)',
    misses: {
      unsigned: {
        title: 'Ingen signatur hittades',
        text: 'Filen innehåller ingen elektronisk signatur som går att kontrollera. En bild av en namnteckning räknas inte. Om signaturen kom som en egen fil väljer du den och lägger till dokumentet under.',
      },
      needsContent: {
        title: 'Dokumentet behövs också',
        text: 'Signaturen eller tidsstämpeln hör till en annan fil. Välj den igen och lägg till dokumentet under.',
      },
      needsPassword: {
        title: 'Pdf-filen kräver lösenord',
        text: 'Lösenordet saknades eller var fel. Välj filen igen och ange lösenordet.',
      },
      unusable: {
        title: 'Filen kan inte kontrolleras',
        text: 'Den är skadad eller för komplex, eller så hör de två filerna inte ihop. Be avsändaren om den igen och välj signaturen först.',
      },
    },
  },
};
