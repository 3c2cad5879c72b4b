"""Prints, for each PDF named, whether pyHanko allows what follows its first signature."""

import json
import logging
import sys

from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.diff_analysis import SuspiciousModification
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

logging.disable(logging.CRITICAL)


def allows(path):
    with open(path, "rb") as file:
        signature = PdfFileReader(file, strict=False).embedded_regular_signatures[0]
        status = validate_pdf_signature(signature, ValidationContext(trust_roots=[]))
        return not isinstance(status.diff_result, SuspiciousModification) and status.docmdp_ok is not False


json.dump([allows(path) for path in sys.argv[1:]], sys.stdout)
