"""Prints pyHanko's verdicts as JSON, with no network.

Arguments: "signatures" or "timestamps", the PDF, its password, a root's PEM file, and a number of days.
The last three may be empty.
"""

import asyncio
import json
import logging
import sys
from datetime import datetime, timedelta, timezone

from pyhanko.keys import load_certs_from_pemder
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import validation
from pyhanko.sign.diff_analysis import SuspiciousModification
from pyhanko.sign.validation import ades, policy_decl
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.context import CertValidationPolicySpec
from pyhanko_certvalidator.policy_decl import REQUIRE_REVINFO, CertRevTrustPolicy
from pyhanko_certvalidator.registry import SimpleTrustManager

logging.disable(logging.CRITICAL)
subject, path, password, root, days = sys.argv[1:]
roots = list(load_certs_from_pemder([root])) if root else []


def verdict(signature, validate):
    status = validate(signature, ValidationContext(trust_roots=roots))
    suspicious = isinstance(status.diff_result, SuspiciousModification)
    if suspicious:
        print(status.diff_result, file=sys.stderr)
    return {
        "field": signature.field_name,
        "intact": status.intact and status.valid,
        "coversRevision": status.coverage >= validation.SignatureCoverageLevel.ENTIRE_REVISION,
        "changesAllowed": not suspicious and status.docmdp_ok is not False,
        "trusted": status.trusted,
        "signerName": signature.sig_object["/Name"] if "/Name" in signature.sig_object else None,
        "certificateName": signature.signer_cert.subject.native.get("common_name"),
    }


def outlook(signature):
    # pyHanko would suppose a chain of timestamps even where none has been begun.
    if not any(stamp.signed_revision > signature.signed_revision for stamp in pdf.embedded_timestamp_signatures):
        return "no document timestamp follows it"
    policy = policy_decl.SignatureValidationSpec(
        cert_validation_policy=CertValidationPolicySpec(
            trust_manager=SimpleTrustManager.build(trust_roots=roots),
            revinfo_policy=CertRevTrustPolicy(REQUIRE_REVINFO),
        ),
        revinfo_gathering_policy=policy_decl.RevocationInfoGatheringSpec(
            policy_decl.RevinfoOnlineFetchingRule.LOCAL_ONLY
        ),
    )
    then = datetime.now(timezone.utc) + timedelta(days=int(days))
    found = asyncio.run(
        ades.simulate_future_ades_lta_validation(signature, policy_decl.PdfSignatureValidationSpec(policy), then)
    )
    indication = found.ades_subindic
    return "holds" if indication.status.name == "PASSED" else f"{indication.name}: {found.failure_msg}"


def signature_verdict(signature):
    today = verdict(signature, validation.validate_pdf_signature)
    return {**today, "longTerm": outlook(signature)} if days else today


with open(path, "rb") as file:
    # Strict reading would refuse any hybrid cross-reference.
    pdf = PdfFileReader(file, strict=False)
    if pdf.encrypted:
        pdf.decrypt(password)
    if subject == "timestamps":
        verdicts = [verdict(stamp, validation.validate_pdf_timestamp) for stamp in pdf.embedded_timestamp_signatures]
    else:
        verdicts = [signature_verdict(signature) for signature in pdf.embedded_regular_signatures]
    json.dump(verdicts, sys.stdout)
