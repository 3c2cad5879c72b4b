import type { guaranteeCheck as english } from '../en/guarantee-check.js';
import type { Translation } from '../translation.js';

export const guaranteeCheck: Translation<typeof english> = {
  guaranteeCheck: {
    how: 'Um eine Garantie zu prüfen, wählen Sie ihr gesiegeltes PDF. Um ein Echtheitszertifikat zu prüfen, geben Sie den Code von dessen erster Seite ein: Diese Datei selbst wird hier nicht erkannt.',
    inForce: 'Diese Garantie ist in Kraft',
    ended: 'Diese Garantie ist nicht mehr in Kraft',
    byCode:
      'Dies ist der heutige Stand der Garantie. Vergleichen Sie ihn mit Ihrem Zertifikat. Weicht es ab, ist es veraltet oder nicht echt: Fordern Sie ein neues an.',
    byFile:
      'Ihre Datei ist die gesiegelte Garantie und unverändert. Ein Teil des Betrags kann seither gezahlt oder freigegeben worden sein. Der Code auf dem Echtheitszertifikat zeigt, was verbleibt.',
    amended:
      'Die Bedingungen wurden seit der Ausstellung geändert. Das gesiegelte Dokument allein gibt sie daher nicht vollständig wieder.',
    ref: 'Referenz des Garanten',
    date: 'Ausstellungsdatum',
    expiry: 'Ablauf',
    endOfDay: 'Mit Ablauf des {date} ({zone})',
    unlimited: 'Kein Ablaufdatum',
    nominalAmount: 'Betrag',
    version: 'Fassung der Bedingungen',
    fingerprint: 'Fingerabdruck der Garantie (SHA-256)',
    checkedAt: 'Geprüft am',
  },
};
