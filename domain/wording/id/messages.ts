import type { messages as english } from '../en/messages.js';
import type { Translation } from '../translation.js';

export const messages: Translation<typeof english> = {
  mail: {
    greeting: 'Yth. {name},',
    sign: {
      invite: 'Mohon tanda tangani: {dossier}',
      revised: 'Telah direvisi, mohon tanda tangani: {dossier}',
      reminder: 'Pengingat untuk menandatangani: {dossier}',
      title: 'Tanda tangan Anda diperlukan',
      text: '{organization} meminta Anda membaca dan menandatangani “{dossier}”.',
      action: 'Tinjau dan tanda tangani',
    },
    review: {
      invite: 'Mohon tinjau: {dossier}',
      revised: 'Telah direvisi, mohon tinjau: {dossier}',
      reminder: 'Pengingat untuk meninjau: {dossier}',
      title: 'Persetujuan Anda diperlukan',
      text: '{organization} meminta Anda membaca dan menyetujui “{dossier}”.',
      action: 'Tinjau dan setujui',
    },
    stillWaiting: 'Kami mengingatkan bahwa permintaan ini masih menunggu tanggapan Anda.',
    newRound:
      'Ini adalah versi baru yang menggantikan versi sebelumnya, sehingga semua pihak diminta menanggapi kembali.',
    delegatedBy: '{by} telah mendelegasikan permintaan ini kepada Anda.',
    message: 'Pesan dari {organization}',
    deadline: 'Mohon tanggapi paling lambat {time}.',
    reason: 'Alasan yang diberikan',
    progress: { other: '{done} dari {count} orang telah selesai.' },
    signed: {
      subject: '{by} telah menandatangani: {dossier}',
      title: 'Tanda tangan telah dibubuhkan',
      text: '{by} telah menandatangani “{dossier}”.',
    },
    approved: {
      subject: '{by} telah menyetujui: {dossier}',
      title: 'Persetujuan telah diberikan',
      text: '{by} telah menyetujui “{dossier}”.',
    },
    declined: {
      subject: 'Ditolak: {dossier}',
      title: 'Permintaan ditolak',
      text: '{by} telah menolak “{dossier}”. Dokumen ini tidak dapat ditandatangani lagi.',
      goesOnSubject: '{by} menolak: {dossier}',
      goesOnTitle: 'Satu orang telah menolak',
      goesOn:
        '{by} telah menolak “{dossier}”. Permintaan tetap berlanjut karena masih cukup anggota lain dalam kelompoknya yang dapat menanggapi.',
    },
    delegated: {
      subject: 'Didelegasikan kepada {invitee}: {dossier}',
      title: 'Permintaan telah didelegasikan',
      text: '{by} telah mendelegasikan “{dossier}” kepada {invitee}, yang akan menanggapi sebagai penggantinya.',
    },
    code: {
      subject: 'Kode sekali pakai Anda dari {organization}',
      title: 'Kode sekali pakai Anda',
      text: 'Masukkan kode ini di halaman tempat Anda memintanya:',
      keyPurpose: 'Kode ini mengizinkan kunci “{key}” milik {organization} menandatangani selama tiga menit.',
      purpose: 'Kode ini memastikan bahwa Anda sendirilah yang membuka dan menanggapi “{dossier}” dari {organization}.',
      others: {
        other: 'Kode ini juga berlaku untuk {count} permintaan lain dari {organization} yang menunggu tanggapan Anda.',
      },
      valid: { other: 'Kode hanya dapat digunakan satu kali dan berlaku selama {count} menit.' },
      warning:
        'Jangan pernah berikan kode ini kepada siapa pun, termasuk {organization}. Jika Anda tidak memintanya, abaikan pesan ini.',
    },
    blocked: {
      subject: '{invitee} diblokir: {dossier}',
      title: 'Terlalu banyak kode yang salah',
      text: 'Kode yang salah terlalu sering dimasukkan untuk {invitee}, sehingga ia tidak dapat lagi membuka “{dossier}”. Pastikan bahwa percobaan itu memang dilakukan olehnya, lalu buka blokirnya.',
    },
    returned: {
      subject: 'Dikembalikan untuk diubah: {dossier}',
      title: 'Ada permintaan perubahan',
      text: '{by} telah mengembalikan “{dossier}” untuk diubah. Penandatanganan dihentikan sampai versi baru dikirim.',
    },
    completed: {
      subject: 'Selesai: {dossier}',
      title: 'Telah ditandatangani dan selesai',
      text: 'Semua pihak telah menanggapi, dan “{dossier}” telah selesai.',
      attached: 'Salinan Anda yang telah ditandatangani terlampir. Simpanlah di tempat yang aman.',
      action: 'Unduh salinan Anda',
    },
    cancelled: {
      subject: 'Dibatalkan: {dossier}',
      title: 'Permintaan dibatalkan',
      text: '“{dossier}” dari {organization} tidak dapat ditandatangani lagi. Anda tidak perlu melakukan apa pun.',
    },
    expired: {
      subject: 'Kedaluwarsa: {dossier}',
      title: 'Permintaan telah kedaluwarsa',
      text: 'Batas waktu “{dossier}” telah lewat sebelum semua pihak selesai. Dokumen ini tidak dapat ditandatangani lagi.',
    },
    inviteExpired: {
      subject: 'Undangan kedaluwarsa: {dossier}',
      title: 'Sebuah undangan telah kedaluwarsa',
      text: '{invitee} tidak menanggapi “{dossier}” tepat waktu. Kirim undangan baru agar proses dapat berlanjut.',
    },
    undeliverable: {
      subject: 'Tidak dapat menghubungi {invitee}: {dossier}',
      title: 'Pesan tidak dapat dikirim',
      text: 'Pesan untuk {invitee} mengenai “{dossier}” ditolak untuk alamat {address}. Periksa alamatnya, atau sampaikan tautannya dengan cara lain.',
    },
    linkFallback: 'Jika tombol tidak berfungsi, salin alamat ini ke peramban Anda:',
    personal:
      'Tautan ini khusus untuk Anda. Jangan teruskan pesan ini: siapa pun yang memiliki tautannya dapat bertindak atas nama Anda.',
    footer: 'Dikirim oleh Countersign atas nama {organization}.',
  },
  sms: {
    notice: '{organization} - {subject}',
    keyCode: '{code} adalah kode Anda dari {organization} untuk menandatangani dengan kunci "{key}".',
    code: '{code} adalah kode Anda dari {organization} untuk "{dossier}".',
    others: { other: 'Mencakup {count} permintaan lain.' },
    valid: { other: 'Berlaku {count} menit. Jangan berikan kepada siapa pun.' },
  },
};
