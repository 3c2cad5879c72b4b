"""Signs a PDF with pyHanko, visibly, and prints it. Arguments: the PDF, its password, and a PKCS#12 file under `test`."""

import sys

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers

path, password, pkcs12 = sys.argv[1:]
with open(path, "rb") as file:
    writer = IncrementalPdfFileWriter(file)
    if writer.prev.encrypted:
        writer.encrypt(password)
    signed = signers.sign_pdf(
        writer,
        signers.PdfSignatureMetadata(field_name="Other", name="Other Tool"),
        signer=signers.SimpleSigner.load_pkcs12(pkcs12, passphrase=b"test"),
        new_field_spec=fields.SigFieldSpec("Other", box=(50, 50, 250, 110)),
    )
    sys.stdout.buffer.write(signed.getvalue())
