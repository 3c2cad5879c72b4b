import type { identification as english } from '../en/identification.js';
import type { Translation } from '../translation.js';

export const identification: Translation<typeof english> = {
  identification: {
    status: {
      pending: {
        title: 'Konfirmasikan identitas Anda',
        text: '{organization} meminta foto dokumen identitas dan foto diri Anda.',
      },
      returned: {
        title: 'Mohon kirim ulang foto Anda',
        text: '{organization} belum dapat mengonfirmasi identitas Anda. Isi kembali data Anda, dengan foto baru.',
      },
      submitted: {
        title: 'Foto Anda telah diterima',
        text: '{organization} akan memeriksanya. Anda dapat menutup halaman ini dan membuka tautan nanti untuk melihat hasilnya.',
      },
      approved: {
        title: 'Identitas Anda telah dikonfirmasi',
        text: '{organization} telah menerima identifikasi Anda. Terima kasih.',
      },
      rejected: {
        title: 'Identitas Anda tidak dapat dikonfirmasi',
        text: 'Hubungi {organization} untuk mengetahui langkah selanjutnya.',
      },
      expired: {
        title: 'Tautan ini telah kedaluwarsa',
        text: 'Mintalah tautan baru kepada {organization}.',
      },
      cancelled: {
        title: 'Permintaan ini telah ditarik',
        text: 'Hubungi {organization} jika ada pertanyaan.',
      },
    },
    open: 'Kirim foto',
    personal: 'Tautan ini hanya untuk Anda. Jangan diteruskan.',
    until: 'Tautan ini berlaku hingga {time}.',
    noScript: 'Halaman ini memerlukan JavaScript. Aktifkan, atau gunakan peramban lain.',
    name: 'Nama',
    dateOfBirth: 'Tanggal lahir',
    documentType: 'Jenis dokumen',
    documentCountry: 'Negara penerbit',
    documentNumber: 'Nomor dokumen',
    types: {
      passport: 'Paspor',
      id_card: 'Kartu identitas (KTP)',
      driving_licence: 'Surat izin mengemudi',
      residence_permit: 'Izin tinggal',
    },
    images: {
      document: 'Bagian depan dokumen',
      documentBack: 'Bagian belakang dokumen',
      selfie: 'Swafoto',
    },
    hints: {
      document: 'Sisi yang memuat foto Anda. Tampilkan keempat sudut, tanpa pantulan cahaya.',
      documentBack: 'Hanya jika bagian belakang memuat data.',
      selfie: 'Tatap lurus ke kamera, dengan cahaya yang cukup.',
    },
    takePhoto: 'Ambil foto',
    chooseFile: 'Pilih berkas',
    consent:
      'Saya setuju bahwa {organization}, atau penyedia yang bertindak untuknya, menyimpan dan memeriksa foto dan data ini untuk mengonfirmasi identitas saya.',
    send: 'Kirim untuk diperiksa',
    faults: {
      missing: 'Tambahkan foto ini.',
      unreadable: 'Berkas ini tidak terbaca sebagai foto. Pilih JPEG atau PNG.',
      small: 'Foto ini terlalu kecil. Gunakan yang lebih besar.',
      reason: 'Pilih alasan. Jika alasan lain, tuliskan di catatan.',
    },
    why: 'Alasan',
    reasons: {
      document_unreadable: 'Dokumen buram atau tidak terbaca.',
      document_incomplete: 'Ada bagian atau sisi dokumen yang tidak tampak.',
      document_expired: 'Dokumen sudah tidak berlaku.',
      document_not_accepted: 'Jenis dokumen ini tidak diterima.',
      selfie_unclear: 'Swafoto tidak menampilkan wajah dengan jelas.',
      person_differs: 'Swafoto tampaknya bukan pemilik dokumen.',
      data_differs: 'Data berbeda dari yang tertera pada dokumen.',
      not_verifiable: 'Dokumen tidak dapat diverifikasi.',
      other: 'Alasan lain.',
    },
    review: {
      title: 'Tinjau identifikasi',
      text: 'Bandingkan foto dengan data ini. Tidak ada yang dibandingkan secara otomatis.',
      bornOnFile: 'Tanggal lahir tercatat',
      returnedBefore: 'Alasan pengembalian terakhir',
      decision: 'Keputusan oleh {name}',
      decisions: {
        approve: 'Setujui',
        return: 'Kembalikan untuk diperbaiki',
        reject: 'Tolak',
      },
      returnsLeft: 'Sisa pengembalian: {left}',
      note: 'Catatan untuk yang bersangkutan',
      confirm: 'Simpan keputusan',
      done: {
        approve: 'Disetujui',
        return: 'Dikembalikan untuk diperbaiki',
        reject: 'Ditolak',
      },
      doneBy: 'Keputusan oleh {name} telah dicatat. Anda dapat menutup halaman ini.',
      ended: 'Jika identifikasi masih menunggu peninjauan, mintalah tautan baru.',
    },
  },
};
