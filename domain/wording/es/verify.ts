import type { verify as english } from '../en/verify.js';
import type { Translation } from '../translation.js';

export const verify: Translation<typeof english> = {
  verify: {
    title: 'Verificar un documento',
    intro: 'Coteje un documento firmado o un informe de auditoría con el registro que conserva este servicio.',
    another: 'Comprobar otro',
    codeLabel: 'Código de verificación',
    codeHint: 'Figura en la primera página del informe de auditoría.',
    codeSubmit: 'Comprobar código',
    fileLabel: 'PDF firmado o informe de auditoría',
    fileStays: 'El archivo permanece en su dispositivo. Solo se envía su huella digital.',
    fileIsSent: 'El archivo se envía a este servicio para comprobarlo y no se conserva.',
    fileSubmit: 'Comprobar archivo',
    found: {
      code: 'Este código consta en el registro',
      file: 'Este es el documento firmado, sin modificaciones',
      auditReport: 'Este es el informe de auditoría, sin modificaciones',
    },
    codeOnly:
      'Un código no demuestra que su copia no se haya modificado. Para asegurarse, compruebe el propio archivo.',
    organization: 'Enviado por',
    name: 'Asunto',
    outcome: 'Resultado',
    outcomes: {
      completed: 'Completado el {time}',
      declined: 'Rechazado el {time}',
      expired: 'Caducado el {time}',
      cancelled: 'Cancelado el {time}',
    },
    notCompleted: 'La firma no se completó, por lo que no hay ningún documento firmado.',
    signers: 'Firmado por',
    fingerprints: 'Huellas digitales (SHA-256)',
    auditReport: 'Informe de auditoría',
    unknownCode: {
      title: 'Este código no consta',
      text: 'Compruebe que no haya errores de escritura. Un código tiene 16 letras y dígitos, y solo es válido en el servicio que lo emitió. Un registro que se ha borrado ya no consta aquí.',
    },
    unknownFile: {
      title: 'Este archivo no consta',
      text: 'No es un documento completado ni un informe de auditoría de este servicio, o se ha modificado después. Volver a guardar o imprimir un PDF también lo modifica. Si tiene un ZIP, compruebe uno a uno los PDF que contiene. Un registro que se ha borrado ya no consta aquí.',
    },
    tooLarge: {
      title: 'Este archivo es demasiado grande para enviarlo',
      text: 'Introduzca en su lugar el código del informe de auditoría.',
    },
    unreadable: {
      title: 'No había nada que comprobar',
      text: 'Introduzca un código o elija un archivo y vuelva a intentarlo.',
    },
  },
  validation: {
    form: {
      title: 'Comprobar las firmas de cualquier archivo',
      intro: 'Para un PDF, un XML firmado, una firma .p7m o .p7s o un sello de tiempo, sea cual sea su origen.',
      fileLabel: 'Archivo con una firma o un sello de tiempo',
      fileHint: 'Se envía a este servicio para su comprobación y no se conserva.',
      more: '¿Firma separada o contraseña?',
      contentLabel: 'El documento al que corresponde',
      contentHint: 'Es necesario si la firma o el sello de tiempo es un archivo aparte, como un .p7s o un .tsr.',
      passwordLabel: 'Contraseña del PDF',
      submit: 'Comprobar firmas',
    },
    verdicts: {
      valid: 'Las firmas son válidas',
      validTimestamp: 'El sello de tiempo es válido',
      changed: 'Este archivo no es el que se firmó',
      invalid: 'Las firmas no son válidas',
      unconfirmed: 'No se han podido confirmar las firmas',
    },
    labels: {
      content: 'Contenido firmado',
      certificate: 'Certificado',
      time: 'Fecha',
      changes: 'Cambios posteriores',
    },
    integrity: {
      intact: 'Sin cambios.',
      broken: 'No coincide. Se ha modificado el contenido o la firma.',
      unsupported: 'No se puede comprobar: usa un método que este servicio no admite.',
    },
    certificate: {
      issued: '{name}, emitido por {issuer}',
      trusted: 'Este servicio confía en él.',
      untrusted:
        'Este servicio no puede confirmar a quién pertenece. Cualquiera puede crear un certificado con cualquier nombre.',
      outOfDate: 'Había caducado o aún no era válido, o nada prueba que se usara a tiempo.',
      revoked: 'Ha sido revocado.',
      unknownRevocation: 'No se ha podido confirmar que no esté revocado.',
      uncheckedRevocation: 'No se ha comprobado si está revocado.',
      qualified: 'Según una lista de confianza, es un certificado cualificado.',
    },
    time: {
      proven: '{time}, acreditada por un sello de tiempo',
      claimed: '{time}, declarada y no acreditada',
    },
    changes: {
      none: 'Ninguno.',
      allowed: 'Solo los permitidos, como campos rellenados, otras firmas o sellos de tiempo.',
      suspicious: 'El archivo se modificó después de un modo que puede alterar lo que dice.',
      partly: 'Solo cubre una parte del archivo.',
    },
    notOnRecord:
      'Este archivo no consta aquí como documento completado. Puede proceder de otro lugar o puede faltarle aún alguna firma. Compruebe que han firmado todas las personas previstas.',
    signature: 'Firma {number}',
    countersignature: 'Contrafirma',
    timestamp: 'Sello de tiempo',
    details: 'Detalles técnicos (en inglés)',
    misses: {
      unsigned: {
        title: 'No se ha encontrado ninguna firma',
        text: 'El archivo no contiene ninguna firma electrónica que se pueda comprobar. La imagen de una firma no lo es. Si la firma llegó en un archivo aparte, elija ese archivo y añada debajo el documento.',
      },
      needsContent: {
        title: 'También hace falta el documento',
        text: 'Esta firma o este sello de tiempo corresponde a otro archivo. Vuelva a elegir el archivo y añada debajo ese documento.',
      },
      needsPassword: {
        title: 'El PDF necesita su contraseña',
        text: 'La contraseña faltaba o era incorrecta. Vuelva a elegir el archivo e introduzca su contraseña.',
      },
      unusable: {
        title: 'Este archivo no se puede comprobar',
        text: 'Está dañado o es demasiado complejo, o los dos archivos no se corresponden. Pídalo de nuevo al remitente y elija primero la firma.',
      },
    },
  },
};
