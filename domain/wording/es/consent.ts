import type { consent as english } from '../en/consent.js';
import type { Translation } from '../translation.js';

export const consent: Translation<typeof english> = {
  consentPage: {
    statement:
      'Al elegir «{button}», usted, {name}, acepta lo anterior. {organization} conserva un registro sellado de ello, con la hora, su dirección IP y su navegador.',
    agree: 'Acepto',
    decline: 'Rechazar',
    sure: '¿Rechazar esta solicitud? Es definitivo.',
    confirm: 'Sí, rechazar',
    back: 'Volver',
    incomplete: 'Arriba falta un dato o no es válido. Complételo e inténtelo de nuevo.',
    notLoaded: 'El documento aún no se ha cargado. Si no aparece, vuelva a cargar la página.',
    needsScript: 'Esta página necesita JavaScript para recibir su respuesta.',
    onward: 'Continuar',
    download: 'Descargar el registro',
    given: {
      title: 'Gracias, ha aceptado',
      text: 'Su consentimiento ha quedado registrado ante {organization}.',
    },
    declined: {
      title: 'Ha rechazado la solicitud',
      text: 'No se ha dado ningún consentimiento a {organization}.',
    },
    expired: {
      title: 'Esta solicitud ha caducado',
      text: 'Pida un enlace nuevo a {organization}.',
    },
    cancelled: {
      title: 'Esta solicitud se ha cancelado',
      text: 'Si tiene preguntas, póngase en contacto con {organization}.',
    },
  },
  consentCheck: {
    found: 'Este es el registro de consentimiento, sin cambios',
    signer: 'Firmante indicado',
    givenAt: 'Aceptado el',
    record: 'Registro de consentimiento',
    shown: 'Contenido mostrado',
    unchecked: 'El remitente indicó quién firma. Este servicio no comprobó quién tenía el enlace.',
  },
};
