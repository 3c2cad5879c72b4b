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
      text: 'Compruebe que no haya errores de escritura. Un código tiene 16 letras y dígitos, y solo es válido en el servicio que lo emitió.',
    },
    unknownFile: {
      title: 'Este archivo no consta',
      text: 'No es un documento completado ni un informe de auditoría de este servicio, o se ha modificado después. Volver a guardar o imprimir un PDF también lo modifica. Si tiene un ZIP, compruebe uno a uno los PDF que contiene.',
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
};
