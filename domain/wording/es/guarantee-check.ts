import type { guaranteeCheck as english } from '../en/guarantee-check.js';
import type { Translation } from '../translation.js';

export const guaranteeCheck: Translation<typeof english> = {
  guaranteeCheck: {
    how: 'Para comprobar una garantía, elija su PDF sellado. Para comprobar un certificado de autenticidad, introduzca el código de su primera página: ese archivo no se reconoce aquí.',
    inForce: 'Esta garantía está en vigor',
    ended: 'Esta garantía ya no está en vigor',
    byCode:
      'Este es el estado de la garantía a día de hoy. Compárelo con su certificado. Si difieren, el certificado está desactualizado o no es auténtico: pida uno nuevo.',
    byFile:
      'Su archivo es la garantía tal como se selló, sin cambios. Parte de su importe puede haberse pagado o liberado desde entonces. El código de su certificado de autenticidad muestra lo que queda.',
    amended:
      'Las condiciones se han modificado desde la emisión, por lo que el documento sellado no las recoge todas por sí solo.',
    ref: 'Referencia del garante',
    date: 'Fecha de emisión',
    expiry: 'Vencimiento',
    endOfDay: 'Al final del {date} ({zone})',
    unlimited: 'Sin fecha de vencimiento',
    nominalAmount: 'Importe',
    version: 'Versión de las condiciones',
    fingerprint: 'Huella de la garantía (SHA-256)',
    checkedAt: 'Comprobado el',
  },
};
