import type { signIn as english } from '../en/sign-in.js';
import type { Translation } from '../translation.js';

export const signIn: Translation<typeof english> = {
  signIn: {
    title: 'Masuk',
    going: 'Mengarahkan Anda ke halaman masuk…',
    returning: 'Memeriksa proses masuk Anda…',
    closeWindow: 'Anda dapat menutup jendela ini dan kembali ke dokumen.',
    windowBlocked: 'Browser Anda memblokir jendela masuk. Izinkan pop-up untuk halaman ini, lalu coba lagi.',
    failedTitle: 'Anda belum masuk',
    mismatchTitle: 'Ini bukan orang yang diundang',
    faults: {
      refused: 'Proses masuk dibatalkan atau ditolak. Anda dapat mencoba lagi.',
      unavailable: 'Layanan masuk sedang tidak dapat dihubungi. Coba lagi dalam beberapa menit.',
      invalid:
        'Proses masuk ini terlalu lama atau tidak dapat dikonfirmasi. Coba lagi, dan beri tahu pengirim jika terus terjadi.',
      mismatch:
        'Akun yang Anda gunakan tidak cocok dengan undangan ini. Masuklah dengan akun yang benar, atau minta pengirim memperbaiki data Anda.',
      closed:
        'Proses masuk ini tidak dapat lagi digunakan untuk permintaan ini. Buka tautan Anda untuk melihat statusnya.',
      elsewhere:
        'Proses masuk ini sudah digunakan, atau dimulai di browser lain. Buka tautan undangan Anda di sini, lalu masuk lagi.',
    },
  },
};
