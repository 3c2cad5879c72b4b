import type { guaranteeCheck as english } from '../en/guarantee-check.js';
import type { Translation } from '../translation.js';

export const guaranteeCheck: Translation<typeof english> = {
  guaranteeCheck: {
    how: 'Per verificare una garanzia, scelga il suo PDF sigillato. Per verificare un certificato di autenticità, inserisca il codice della prima pagina: quel file non viene riconosciuto qui.',
    inForce: 'Questa garanzia è in vigore',
    ended: 'Questa garanzia non è più in vigore',
    byCode:
      'Questo è lo stato della garanzia a oggi. Lo confronti con il suo certificato. Se differiscono, il certificato è superato o non è autentico: ne chieda uno nuovo.',
    byFile:
      'Il suo file è la garanzia così come è stata sigillata, senza modifiche. Parte dell’importo può essere stata pagata o svincolata da allora. Il codice del certificato di autenticità mostra quanto resta.',
    amended:
      'Le condizioni sono state modificate dopo l’emissione, quindi il documento sigillato da solo non le riporta tutte.',
    ref: 'Riferimento del garante',
    date: 'Data di emissione',
    expiry: 'Scadenza',
    endOfDay: 'Al termine del giorno {date} ({zone})',
    unlimited: 'Senza data di scadenza',
    nominalAmount: 'Importo',
    version: 'Versione delle condizioni',
    fingerprint: 'Impronta della garanzia (SHA-256)',
    checkedAt: 'Data della verifica',
  },
};
