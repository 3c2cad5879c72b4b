"""Reads an .ots file with python-opentimestamps, and prints its hash, its attestations, and whether it writes back alike."""

import json
import sys

from opentimestamps.core.notary import BitcoinBlockHeaderAttestation
from opentimestamps.core.serialize import BytesDeserializationContext, BytesSerializationContext
from opentimestamps.core.timestamp import DetachedTimestampFile

with open(sys.argv[1], "rb") as file:
    given = file.read()
proof = DetachedTimestampFile.deserialize(BytesDeserializationContext(given))
again = BytesSerializationContext()
proof.serialize(again)
pending, blocks = [], []
for message, attestation in proof.timestamp.all_attestations():
    if isinstance(attestation, BitcoinBlockHeaderAttestation):
        blocks.append({"height": attestation.height, "merkleRoot": message[::-1].hex()})
    else:
        pending.append(attestation.uri)
verdict = {"hash": proof.file_digest.hex(), "pending": sorted(pending), "blocks": blocks}
print(json.dumps({**verdict, "isCanonical": again.getbytes() == given}))
