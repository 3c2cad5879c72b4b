import type { guaranteeCheck as english } from '../en/guarantee-check.js';
import type { Translation } from '../translation.js';

export const guaranteeCheck: Translation<typeof english> = {
  guaranteeCheck: {
    how: 'Untuk memeriksa garansi, pilih PDF-nya yang bersegel. Untuk memeriksa sertifikat keaslian, masukkan kode di halaman pertamanya: berkas itu sendiri tidak dikenali di sini.',
    inForce: 'Garansi ini masih berlaku',
    ended: 'Garansi ini sudah tidak berlaku',
    byCode:
      'Inilah keadaan garansi hari ini. Bandingkan dengan sertifikat Anda. Jika berbeda, sertifikat itu sudah usang atau tidak asli: mintalah yang baru.',
    byFile:
      'Berkas Anda adalah garansi sebagaimana disegel, tanpa perubahan. Sebagian nilainya mungkin telah dibayar atau dilepaskan sejak itu. Kode pada sertifikat keasliannya menunjukkan sisanya.',
    amended:
      'Ketentuannya telah diubah sejak garansi diterbitkan, sehingga dokumen bersegel saja tidak memuat semuanya.',
    ref: 'Referensi penjamin',
    date: 'Tanggal terbit',
    expiry: 'Masa berlaku',
    endOfDay: 'Hingga akhir {date} ({zone})',
    unlimited: 'Tanpa tanggal berakhir',
    nominalAmount: 'Nilai',
    version: 'Versi ketentuan',
    fingerprint: 'Sidik jari garansi (SHA-256)',
    checkedAt: 'Diperiksa pada',
  },
};
