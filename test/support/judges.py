"""Prints pyHanko's verdict on each signature as JSON. Arguments: the PDF, its password, and a root's PEM file."""

import json
import logging
import sys

from pyhanko.keys import load_certs_from_pemder
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.diff_analysis import SuspiciousModification
from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

logging.disable(logging.CRITICAL)
path, password, root = sys.argv[1:]
roots = list(load_certs_from_pemder([root])) if root else []


def verdict(signature):
    status = validate_pdf_signature(signature, ValidationContext(trust_roots=roots))
    suspicious = isinstance(status.diff_result, SuspiciousModification)
    if suspicious:
        print(status.diff_result, file=sys.stderr)
    return {
        "field": signature.field_name,
        "intact": status.intact and status.valid,
        "coversRevision": status.coverage >= SignatureCoverageLevel.ENTIRE_REVISION,
        "changesAllowed": not suspicious and status.docmdp_ok is not False,
        "trusted": status.trusted,
        "signerName": signature.sig_object["/Name"] if "/Name" in signature.sig_object else None,
        "certificateName": signature.signer_cert.subject.native.get("common_name"),
    }


with open(path, "rb") as file:
    # Strict reading would refuse any hybrid cross-reference.
    pdf = PdfFileReader(file, strict=False)
    if pdf.encrypted:
        pdf.decrypt(password)
    json.dump([verdict(signature) for signature in pdf.embedded_regular_signatures], sys.stdout)
