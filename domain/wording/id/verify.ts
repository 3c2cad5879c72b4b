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
      text: 'Periksa apakah ada salah ketik. Kode terdiri atas 16 huruf dan angka, dan hanya berlaku di layanan yang menerbitkannya. Catatan yang telah dihapus tidak lagi dikenal di sini.',
    },
    unknownFile: {
      title: 'Berkas ini tidak dikenal',
      text: 'Berkas ini bukan dokumen yang telah selesai atau laporan audit dari layanan ini, atau telah berubah sejak itu. Menyimpan atau mencetak ulang PDF juga mengubahnya. Jika Anda memiliki ZIP, periksa PDF di dalamnya satu per satu. Catatan yang telah dihapus tidak lagi dikenal di sini.',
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
  validation: {
    form: {
      title: 'Periksa tanda tangan di berkas apa pun',
      intro:
        'Untuk PDF, berkas XML bertanda tangan, tanda tangan .p7m atau .p7s, atau stempel waktu, dari mana pun asalnya.',
      fileLabel: 'Berkas dengan tanda tangan atau stempel waktu',
      fileHint: 'Berkas dikirim ke layanan ini untuk diperiksa dan tidak disimpan.',
      more: 'Tanda tangan terpisah atau kata sandi?',
      contentLabel: 'Dokumen yang terkait',
      contentHint: 'Diperlukan jika tanda tangan atau stempel waktu berupa berkas tersendiri, seperti .p7s atau .tsr.',
      passwordLabel: 'Kata sandi PDF',
      submit: 'Periksa tanda tangan',
    },
    verdicts: {
      valid: 'Tanda tangan valid',
      validTimestamp: 'Stempel waktu valid',
      changed: 'Berkas ini berbeda dari yang ditandatangani',
      invalid: 'Tanda tangan tidak valid',
      unconfirmed: 'Tanda tangan tidak dapat dipastikan',
    },
    labels: {
      content: 'Isi yang ditandatangani',
      certificate: 'Sertifikat',
      time: 'Waktu',
      changes: 'Perubahan sesudahnya',
    },
    integrity: {
      intact: 'Tidak berubah.',
      broken: 'Tidak cocok. Isi atau tanda tangannya telah diubah.',
      unsupported: 'Tidak dapat diperiksa: metodenya tidak didukung layanan ini.',
    },
    certificate: {
      issued: '{name}, diterbitkan oleh {issuer}',
      trusted: 'Layanan ini memercayainya.',
      untrusted:
        'Layanan ini tidak dapat memastikan pemiliknya. Siapa pun dapat membuat sertifikat dengan nama apa pun.',
      outOfDate:
        'Sertifikat sudah kedaluwarsa atau belum berlaku, atau tidak ada bukti bahwa sertifikat digunakan selama masa berlakunya.',
      revoked: 'Sertifikat telah dicabut.',
      unknownRevocation: 'Tidak dapat dipastikan bahwa sertifikat belum dicabut.',
      uncheckedRevocation: 'Status pencabutannya tidak diperiksa.',
      qualified: 'Menurut daftar tepercaya, ini adalah sertifikat berkualifikasi.',
    },
    time: {
      proven: '{time}, dibuktikan dengan stempel waktu',
      claimed: '{time}, dinyatakan tetapi tidak terbukti',
    },
    changes: {
      none: 'Tidak ada.',
      allowed: 'Hanya yang diizinkan, seperti kolom yang diisi, tanda tangan lain, atau stempel waktu.',
      suspicious: 'Berkas kemudian diubah dengan cara yang dapat mengubah isinya.',
      partly: 'Hanya sebagian berkas yang tercakup.',
    },
    notOnRecord:
      'Berkas ini tidak tercatat di sini sebagai dokumen yang telah selesai. Berkas mungkin berasal dari tempat lain, atau masih kurang tanda tangan. Pastikan semua pihak yang Anda harapkan telah menandatangani.',
    signature: 'Tanda tangan {number}',
    countersignature: 'Tanda tangan pengesah',
    timestamp: 'Stempel waktu',
    details: 'Rincian teknis (dalam bahasa Inggris)',
    misses: {
      unsigned: {
        title: 'Tanda tangan tidak ditemukan',
        text: 'Berkas tidak memuat tanda tangan elektronik yang dapat diperiksa. Gambar tanda tangan tidak termasuk. Jika tanda tangan berupa berkas terpisah, pilih berkas itu, lalu tambahkan dokumennya di bawah.',
      },
      needsContent: {
        title: 'Dokumennya juga diperlukan',
        text: 'Tanda tangan atau stempel waktu ini terkait dengan berkas lain. Pilih kembali, lalu tambahkan dokumen itu di bawah.',
      },
      needsPassword: {
        title: 'PDF memerlukan kata sandi',
        text: 'Kata sandi tidak ada atau salah. Pilih kembali berkasnya, lalu masukkan kata sandinya.',
      },
      unusable: {
        title: 'Berkas ini tidak dapat diperiksa',
        text: 'Berkas rusak atau terlalu rumit, atau kedua berkas tidak saling terkait. Mintalah kembali kepada pengirimnya, lalu pilih tanda tangannya terlebih dahulu.',
      },
    },
  },
};
