import type { identification as english } from '../en/identification.js';
import type { Translation } from '../translation.js';

export const identification: Translation<typeof english> = {
  identification: {
    status: {
      pending: {
        title: 'Confirme su identidad',
        text: '{organization} le pide una foto de su documento de identidad y una foto suya.',
      },
      returned: {
        title: 'Envíe de nuevo sus fotos',
        text: '{organization} aún no ha podido confirmar su identidad. Introduzca de nuevo sus datos, con fotos nuevas.',
      },
      submitted: {
        title: 'Hemos recibido sus fotos',
        text: '{organization} hará que se revisen. Puede cerrar esta página y abrir el enlace más tarde para ver el resultado.',
      },
      approved: {
        title: 'Su identidad está confirmada',
        text: '{organization} ha aceptado su identificación. Gracias.',
      },
      rejected: {
        title: 'No se ha podido confirmar su identidad',
        text: 'Póngase en contacto con {organization} para saber cómo continuar.',
      },
      expired: {
        title: 'Este enlace ha caducado',
        text: 'Pida uno nuevo a {organization}.',
      },
      cancelled: {
        title: 'Esta solicitud se ha retirado',
        text: 'Si tiene dudas, póngase en contacto con {organization}.',
      },
    },
    open: 'Enviar fotos',
    personal: 'Este enlace es solo para usted. No lo comparta.',
    until: 'Este enlace es válido hasta el {time}.',
    noScript: 'Esta página necesita JavaScript. Actívelo o use otro navegador.',
    name: 'Nombre',
    dateOfBirth: 'Fecha de nacimiento',
    documentType: 'Tipo de documento',
    documentCountry: 'País de expedición',
    documentNumber: 'Número del documento',
    types: {
      passport: 'Pasaporte',
      id_card: 'Tarjeta de identidad',
      driving_licence: 'Permiso de conducir',
      residence_permit: 'Permiso de residencia',
    },
    images: {
      document: 'Anverso del documento',
      documentBack: 'Reverso del documento',
      selfie: 'Selfi',
    },
    hints: {
      document: 'La cara con su foto. Deben verse las cuatro esquinas, sin reflejos.',
      documentBack: 'Solo si el reverso contiene datos.',
      selfie: 'Mire de frente a la cámara, con buena luz.',
    },
    takePhoto: 'Hacer una foto',
    chooseFile: 'Elegir un archivo',
    consent:
      'Acepto que {organization}, o un proveedor en su nombre, guarde y revise estas fotos y datos para confirmar mi identidad.',
    send: 'Enviar a revisión',
    faults: {
      missing: 'Añada esta foto.',
      unreadable: 'Este archivo no se puede leer como foto. Elija un JPEG o un PNG.',
      small: 'Esta foto es demasiado pequeña. Use una más grande.',
      reason: 'Elija un motivo. Si es otro motivo, escríbalo en la nota.',
    },
    why: 'Motivo',
    reasons: {
      document_unreadable: 'El documento está borroso o no se puede leer.',
      document_incomplete: 'Falta una parte o una cara del documento.',
      document_expired: 'El documento ha caducado.',
      document_not_accepted: 'No se acepta este tipo de documento.',
      selfie_unclear: 'El selfi no muestra bien la cara.',
      person_differs: 'El selfi no parece mostrar al titular del documento.',
      data_differs: 'Los datos no coinciden con los del documento.',
      not_verifiable: 'No se ha podido verificar el documento.',
      other: 'Otro motivo.',
    },
    review: {
      title: 'Revisar una identificación',
      text: 'Compare las fotos con estos datos. No se ha comparado nada automáticamente.',
      bornOnFile: 'Fecha de nacimiento registrada',
      returnedBefore: 'Motivo de la última devolución',
      decision: 'Decisión de {name}',
      decisions: {
        approve: 'Aprobar',
        return: 'Devolver para corregir',
        reject: 'Rechazar',
      },
      returnsLeft: 'Devoluciones restantes: {left}',
      note: 'Nota para la persona',
      confirm: 'Registrar la decisión',
      done: {
        approve: 'Aprobada',
        return: 'Devuelta para corregir',
        reject: 'Rechazada',
      },
      doneBy: 'La decisión de {name} está registrada. Puede cerrar esta página.',
      ended: 'Si la identificación sigue pendiente de revisión, pida un enlace nuevo.',
    },
  },
};
