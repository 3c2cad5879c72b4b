import type { messages as english } from '../en/messages.js';
import type { Translation } from '../translation.js';

export const messages: Translation<typeof english> = {
  mail: {
    greeting: 'Hola, {name}:',
    sign: {
      invite: 'Pendiente de su firma: {dossier}',
      revised: 'Versión revisada para firmar: {dossier}',
      reminder: 'Recordatorio de firma: {dossier}',
      title: 'Se solicita su firma',
      text: '{organization} le solicita que lea y firme «{dossier}».',
      action: 'Revisar y firmar',
    },
    review: {
      invite: 'Pendiente de su aprobación: {dossier}',
      revised: 'Versión revisada para aprobar: {dossier}',
      reminder: 'Recordatorio de aprobación: {dossier}',
      title: 'Se solicita su aprobación',
      text: '{organization} le solicita que lea y apruebe «{dossier}».',
      action: 'Revisar y aprobar',
    },
    stillWaiting: 'Le recordamos que la solicitud sigue pendiente de su respuesta.',
    newRound:
      'Esta es una nueva versión. Sustituye a la anterior, por lo que se vuelve a solicitar la respuesta de todos.',
    delegatedBy: '{by} le ha delegado esta solicitud.',
    message: 'Mensaje de {organization}',
    deadline: 'Le rogamos que responda antes del {time}.',
    reason: 'Motivo indicado',
    progress: { one: 'Respuestas recibidas: {done} de {count}.', other: 'Respuestas recibidas: {done} de {count}.' },
    signed: {
      subject: '{by} ha firmado: {dossier}',
      title: 'Se ha añadido una firma',
      text: '{by} ha firmado «{dossier}».',
    },
    approved: {
      subject: '{by} ha aprobado: {dossier}',
      title: 'Se ha dado una aprobación',
      text: '{by} ha aprobado «{dossier}».',
    },
    declined: {
      subject: 'Solicitud rechazada: {dossier}',
      title: 'La solicitud ha sido rechazada',
      text: '{by} ha rechazado «{dossier}». Ya no se puede firmar.',
      goesOnSubject: '{by} ha rechazado: {dossier}',
      goesOnTitle: 'Una persona ha rechazado la solicitud',
      goesOn:
        '{by} ha rechazado «{dossier}». La solicitud sigue adelante, ya que aún pueden responder suficientes personas de su grupo.',
    },
    delegated: {
      subject: 'Solicitud delegada en {invitee}: {dossier}',
      title: 'La solicitud ha sido delegada',
      text: '{by} ha delegado «{dossier}» en {invitee}, que responderá en su lugar.',
    },
    code: {
      subject: 'Su código de un solo uso de {organization}',
      title: 'Su código de un solo uso',
      text: 'Introduzca este código en la página en la que lo solicitó:',
      keyPurpose: 'Permite firmar durante tres minutos con la clave «{key}» de {organization}.',
      purpose: 'Confirma que es usted quien abre y responde la solicitud «{dossier}» de {organization}.',
      others: {
        one: 'También sirve para {count} solicitud más de {organization} pendiente de su respuesta.',
        other: 'También sirve para {count} solicitudes más de {organization} pendientes de su respuesta.',
      },
      valid: {
        one: 'Solo puede usarse una vez y es válido durante {count} minuto.',
        other: 'Solo puede usarse una vez y es válido durante {count} minutos.',
      },
      warning:
        'No comparta nunca este código, ni siquiera con {organization}. Si no lo ha solicitado, ignore este mensaje.',
    },
    blocked: {
      subject: 'Acceso bloqueado para {invitee}: {dossier}',
      title: 'Demasiados códigos incorrectos',
      text: 'Se ha introducido un código incorrecto demasiadas veces para {invitee}, que ya no puede abrir «{dossier}». Confirme con esa persona que los intentos fueron suyos y, después, desbloquee su acceso.',
    },
    returned: {
      subject: 'Cambios solicitados: {dossier}',
      title: 'Se han solicitado cambios',
      text: '{by} ha devuelto «{dossier}» para que se modifique. La firma queda en suspenso hasta que se envíe una nueva versión.',
    },
    completed: {
      subject: 'Firma completada: {dossier}',
      title: 'Firmado y completado',
      text: 'Todos han terminado y la solicitud «{dossier}» se ha completado.',
      attached: 'Se adjunta su copia firmada. Guárdela en un lugar seguro.',
      action: 'Descargar su copia',
    },
    cancelled: {
      subject: 'Solicitud cancelada: {dossier}',
      title: 'La solicitud ha sido cancelada',
      text: 'Ya no se puede firmar «{dossier}» de {organization}. No es necesario que haga nada.',
    },
    expired: {
      subject: 'Solicitud caducada: {dossier}',
      title: 'La solicitud ha caducado',
      text: 'El plazo de «{dossier}» venció antes de que todos terminaran. Ya no se puede firmar.',
    },
    inviteExpired: {
      subject: 'Invitación caducada: {dossier}',
      title: 'Una invitación ha caducado',
      text: '{invitee} no respondió a tiempo a «{dossier}». Envíe una nueva invitación para que la solicitud pueda continuar.',
    },
    undeliverable: {
      subject: 'No se ha podido contactar con {invitee}: {dossier}',
      title: 'No se ha podido entregar un mensaje',
      text: 'El mensaje para {invitee} sobre «{dossier}» fue rechazado en la dirección {address}. Compruebe la dirección o hágale llegar su enlace por otro medio.',
    },
    linkFallback: 'Si el botón no funciona, copie esta dirección en su navegador:',
    personal:
      'Este enlace es solo para usted. No reenvíe este mensaje: cualquiera que tenga el enlace puede actuar en su nombre.',
    footer: 'Enviado por Countersign en nombre de {organization}.',
  },
  sms: {
    notice: '{organization} - {subject}',
    keyCode: '{code} es su clave de {organization} para firmar con "{key}".',
    code: '{code} es su clave de {organization} para "{dossier}".',
    others: { one: 'Cubre {count} solicitud adicional.', other: 'Cubre {count} solicitudes adicionales.' },
    valid: {
      one: 'Caduca en {count} minuto. No la comparta nunca.',
      other: 'Caduca en {count} minutos. No la comparta nunca.',
    },
  },
};
