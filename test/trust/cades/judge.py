"""Prints pyHanko's AdES verdict on each enveloping CAdES file, from the revocation data in that file and no network.

Arguments: a root's PEM file, then the files.
"""

import asyncio
import json
import logging
import sys

from asn1crypto import cms
from pyhanko.keys import load_certs_from_pemder
from pyhanko.sign.validation import ades, policy_decl
from pyhanko_certvalidator.context import CertValidationPolicySpec
from pyhanko_certvalidator.policy_decl import REQUIRE_REVINFO, CertRevTrustPolicy
from pyhanko_certvalidator.registry import SimpleTrustManager
from pyhanko_certvalidator.revinfo.archival import CRLContainer, OCSPContainer

logging.disable(logging.CRITICAL)
roots = list(load_certs_from_pemder([sys.argv[1]]))


def verdict(path):
    with open(path, "rb") as file:
        signed = cms.ContentInfo.load(file.read(), strict=True)["content"]
    held = list(signed["crls"] or [])
    spec = policy_decl.SignatureValidationSpec(
        cert_validation_policy=CertValidationPolicySpec(
            trust_manager=SimpleTrustManager.build(trust_roots=roots),
            revinfo_policy=CertRevTrustPolicy(REQUIRE_REVINFO),
        ),
        revinfo_gathering_policy=policy_decl.RevocationInfoGatheringSpec(
            policy_decl.RevinfoOnlineFetchingRule.LOCAL_ONLY
        ),
        local_knowledge=policy_decl.LocalKnowledge(
            known_crls=[CRLContainer(item.chosen) for item in held if item.name == "crl"],
            known_ocsps=[OCSPContainer(item.chosen["other_rev_info"]) for item in held if item.name == "other"],
        ),
    )
    return asyncio.run(ades.ades_with_time_validation(signed, spec)).ades_subindic.name


print(json.dumps([verdict(path) for path in sys.argv[2:]]))
