"""Prints, for each XAdES file, "ok" or why signxml refuses it. Arguments: the root, the detached content, the files."""
import json
import sys
from pathlib import Path

from signxml.xades import XAdESSignatureConfiguration, XAdESVerifier

root, content, *files = sys.argv[1:]


def verdict(path):
    try:
        XAdESVerifier().verify(
            Path(path).read_bytes(),
            ca_pem_file=root,
            uri_resolver=lambda uri: Path(content).read_bytes(),
            expect_config=XAdESSignatureConfiguration(expect_references=True),
        )
        return "ok"
    except Exception as error:
        return f"{type(error).__name__}: {error}"


print(json.dumps([verdict(path) for path in files]))
