"""The parts of pyHanko that are used, imported without its warning about DSA, which no seal uses."""

import warnings

with warnings.catch_warnings():
    warnings.filterwarnings("ignore", message="DSA is deprecated")
    from pyhanko.sign import fields, signers, timestamps
    from pyhanko.sign.general import extract_certificate_info
    from pyhanko.sign.signers.pdf_byterange import BuildProps
    from pyhanko.sign.validation import generic_cms

__all__ = ["BuildProps", "extract_certificate_info", "fields", "generic_cms", "signers", "timestamps"]
