import type { verify as english } from '../en/verify.js';
import type { Translation } from '../translation.js';

export const verify: Translation<typeof english> = {
  verify: {
    title: 'Verifikasi dokumen',
    intro: 'Cocokkan dokumen yang telah ditandatangani atau laporan audit dengan catatan yang disimpan layanan ini.',
    another: 'Periksa yang lain',
    codeLabel: 'Kode verifikasi',
    codeHint: 'Kode ini tercantum di halaman pertama laporan audit.',
    codeSubmit: 'Periksa kode',
    fileLabel: 'PDF bertanda tangan atau laporan audit',
    fileStays: 'Berkas tetap berada di perangkat Anda. Hanya sidik digitalnya yang dikirim.',
    fileIsSent: 'Berkas dikirim ke layanan ini untuk diperiksa dan tidak disimpan.',
    fileSubmit: 'Periksa berkas',
    found: {
      code: 'Kode ini tercatat',
      file: 'Ini adalah dokumen yang ditandatangani, tanpa perubahan',
      auditReport: 'Ini adalah laporan audit, tanpa perubahan',
    },
    codeOnly:
      'Kode tidak membuktikan bahwa salinan Anda tidak berubah. Untuk memastikannya, periksa berkasnya langsung.',
    organization: 'Dikirim oleh',
    name: 'Perihal',
    outcome: 'Hasil',
    outcomes: {
      completed: 'Selesai pada {time}',
      declined: 'Ditolak pada {time}',
      expired: 'Kedaluwarsa pada {time}',
      cancelled: 'Dibatalkan pada {time}',
    },
    notCompleted: 'Penandatanganan tidak diselesaikan, sehingga tidak ada dokumen yang ditandatangani.',
    signers: 'Ditandatangani oleh',
    fingerprints: 'Sidik digital (SHA-256)',
    auditReport: 'Laporan audit',
    unknownCode: {
      title: 'Kode ini tidak dikenal',
      text: 'Periksa apakah ada salah ketik. Kode terdiri atas 16 huruf dan angka, dan hanya berlaku di layanan yang menerbitkannya.',
    },
    unknownFile: {
      title: 'Berkas ini tidak dikenal',
      text: 'Berkas ini bukan dokumen yang telah selesai atau laporan audit dari layanan ini, atau telah berubah sejak itu. Menyimpan atau mencetak ulang PDF juga mengubahnya. Jika Anda memiliki ZIP, periksa PDF di dalamnya satu per satu.',
    },
    tooLarge: {
      title: 'Berkas ini terlalu besar untuk dikirim',
      text: 'Sebagai gantinya, masukkan kode dari laporan audit.',
    },
    unreadable: {
      title: 'Tidak ada yang dapat diperiksa',
      text: 'Masukkan kode atau pilih berkas, lalu coba lagi.',
    },
  },
};
