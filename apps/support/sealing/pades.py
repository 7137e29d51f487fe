"""The parts of pyHanko that are used, imported without its warning about DSA, which no seal uses."""

import warnings

with warnings.catch_warnings():
    warnings.filterwarnings("ignore", message="DSA is deprecated")
    from pyhanko.sign import fields, signers, timestamps
    from pyhanko.sign.general import extract_certificate_info
    from pyhanko.sign.signers.pdf_byterange import BuildProps
    from pyhanko.sign.validation import DocumentSecurityStore, generic_cms
    from pyhanko_certvalidator import CertificateValidator, ValidationContext
    from pyhanko_certvalidator import errors as validation_errors
    from pyhanko_certvalidator.fetchers.requests_fetchers import RequestsFetcherBackend
    from pyhanko_certvalidator.registry import SimpleCertificateStore

__all__ = [
    "BuildProps",
    "CertificateValidator",
    "DocumentSecurityStore",
    "RequestsFetcherBackend",
    "SimpleCertificateStore",
    "ValidationContext",
    "extract_certificate_info",
    "fields",
    "generic_cms",
    "signers",
    "timestamps",
    "validation_errors",
]
