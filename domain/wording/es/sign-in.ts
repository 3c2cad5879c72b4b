import type { signIn as english } from '../en/sign-in.js';
import type { Translation } from '../translation.js';

export const signIn: Translation<typeof english> = {
  signIn: {
    title: 'Inicio de sesión',
    going: 'Le llevamos a la página de inicio de sesión…',
    returning: 'Comprobando su inicio de sesión…',
    closeWindow: 'Puede cerrar esta ventana y volver al documento.',
    windowBlocked:
      'Su navegador ha bloqueado la ventana de inicio de sesión. Permita las ventanas emergentes en esta página y vuelva a intentarlo.',
    failedTitle: 'No ha iniciado sesión',
    mismatchTitle: 'No es la persona invitada',
    faults: {
      refused: 'El inicio de sesión se canceló o fue rechazado. Puede volver a intentarlo.',
      unavailable: 'El servicio de inicio de sesión no está disponible ahora. Vuelva a intentarlo en unos minutos.',
      invalid:
        'Este inicio de sesión tardó demasiado o no se pudo confirmar. Vuelva a intentarlo y avise al remitente si se repite.',
      mismatch:
        'La cuenta con la que ha iniciado sesión no corresponde a esta invitación. Use la cuenta correcta o pida al remitente que corrija sus datos.',
      closed: 'Este inicio de sesión ya no sirve para esta solicitud. Abra su enlace para ver en qué estado está.',
      elsewhere:
        'Este inicio de sesión ya se ha usado o se empezó en otro navegador. Abra aquí el enlace de su invitación y vuelva a iniciar sesión.',
    },
  },
};
