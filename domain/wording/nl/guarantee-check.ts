import type { guaranteeCheck as english } from '../en/guarantee-check.js';
import type { Translation } from '../translation.js';

export const guaranteeCheck: Translation<typeof english> = {
  guaranteeCheck: {
    how: 'Kies de verzegelde pdf om een garantie te controleren. Voer voor een certificaat van echtheid de code op de eerste pagina in: dat bestand zelf wordt hier niet herkend.',
    inForce: 'Deze garantie is van kracht',
    ended: 'Deze garantie is niet meer van kracht',
    byCode:
      'Dit is de stand van de garantie vandaag. Vergelijk die met uw certificaat. Bij een verschil is het certificaat verouderd of niet echt: vraag een nieuw aan.',
    byFile:
      'Uw bestand is de garantie zoals die is verzegeld, ongewijzigd. Een deel van het bedrag kan sindsdien zijn betaald of vrijgegeven. De code op het certificaat van echtheid laat zien wat er over is.',
    amended:
      'De voorwaarden zijn sinds de afgifte gewijzigd, dus het verzegelde document alleen geeft ze niet volledig weer.',
    ref: 'Referentie van de garant',
    date: 'Datum van afgifte',
    expiry: 'Vervaldatum',
    endOfDay: 'Aan het einde van {date} ({zone})',
    unlimited: 'Geen vervaldatum',
    nominalAmount: 'Bedrag',
    version: 'Versie van de voorwaarden',
    fingerprint: 'Vingerafdruk van de garantie (SHA-256)',
    checkedAt: 'Gecontroleerd op',
  },
};
