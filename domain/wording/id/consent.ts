import type { consent as english } from '../en/consent.js';
import type { Translation } from '../translation.js';

export const consent: Translation<typeof english> = {
  consentPage: {
    statement:
      'Dengan memilih “{button}”, Anda, {name}, menyetujui hal di atas. {organization} menyimpan catatan tersegel tentangnya, beserta waktu, alamat IP, dan peramban Anda.',
    agree: 'Saya setuju',
    decline: 'Tolak',
    sure: 'Tolak permintaan ini? Keputusan ini final.',
    confirm: 'Ya, tolak',
    back: 'Kembali',
    incomplete: 'Ada isian di atas yang kosong atau tidak valid. Lengkapi, lalu coba lagi.',
    notLoaded: 'Dokumen belum dimuat. Jika tidak muncul, muat ulang halaman ini.',
    needsScript: 'Halaman ini memerlukan JavaScript untuk menerima jawaban Anda.',
    onward: 'Lanjutkan',
    download: 'Unduh catatan',
    given: {
      title: 'Terima kasih, Anda telah menyetujui',
      text: 'Persetujuan Anda telah tercatat di {organization}.',
    },
    declined: {
      title: 'Anda telah menolak',
      text: 'Tidak ada persetujuan yang diberikan kepada {organization}.',
    },
    expired: {
      title: 'Permintaan ini telah kedaluwarsa',
      text: 'Mintalah tautan baru kepada {organization}.',
    },
    cancelled: {
      title: 'Permintaan ini telah dibatalkan',
      text: 'Hubungi {organization} jika ada pertanyaan.',
    },
  },
  consentCheck: {
    found: 'Ini adalah catatan persetujuan, tanpa perubahan',
    signer: 'Penanda tangan yang disebutkan',
    givenAt: 'Disetujui pada',
    record: 'Catatan persetujuan',
    shown: 'Isi yang ditampilkan',
    unchecked: 'Pengirim menyebutkan nama penanda tangan. Layanan ini tidak memeriksa siapa pemegang tautan.',
  },
};
