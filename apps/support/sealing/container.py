"""Protects the one part of a signed PDF that PAdES leaves open: the signature's own container.

The certificates, the time stamp and several fields of a CMS container can be altered without breaking its signature.
So the sealing key also signs the finished container, in an unsigned attribute that other software ignores.
It does the same to a document time stamp, since anyone can have an authority stamp a file that they have added to.
"""

from asn1crypto import core
from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa, utils

from apps.support.sealing import der
from apps.support.sealing.keys import PrivateKey, SealKey

# Named in the signed part of the PDF, so that the attribute cannot be dropped unnoticed.
APPLICATION = "qc-emissions"
# Beside it, says that a document time stamp follows, which then cannot be cut off unnoticed.
LONG_TERM = "B-LTA"
# Identifiers made from UUIDs (ITU-T X.667), which need no registration.
ATTRIBUTE = "2.25.280144901931467648249279428673123157944"
# In a document time stamp, whose own signer is the authority: the certificate of the key that closed it.
CLOSER_ATTRIBUTE = "2.25.54941413941596521144822641407325859989"
PURPOSE = b"qc-emissions signature container\0"


def sign(key: PrivateKey, data: bytes) -> bytes:
    if isinstance(key, rsa.RSAPrivateKey):
        return key.sign(data, padding.PKCS1v15(), hashes.SHA256())
    return _low_form(key.sign(data, ec.ECDSA(hashes.SHA256())), key.curve)


def close(container: bytes, key: PrivateKey) -> bytes:
    bare = _with_signature(container, b"")
    return _with_signature(bare, sign(key, PURPOSE + bare))


def close_time_stamp(token: bytes, key: SealKey) -> bytes:
    certificate = core.OctetString(key.certificate.public_bytes(serialization.Encoding.DER))
    return close(der.with_unsigned(token, CLOSER_ATTRIBUTE, certificate.dump()), key.private)


def closer_of(token: bytes) -> x509.Certificate:
    """The certificate that a document time stamp names, or ValueError. `is_unaltered` says whether it is true."""
    [certificate] = _values(token, CLOSER_ATTRIBUTE)
    return x509.load_der_x509_certificate(certificate)


def is_unaltered(container: bytes, certificate: x509.Certificate) -> bool:
    signatures = _values(container, ATTRIBUTE)
    if len(signatures) != 1:
        return False
    bare = _with_signature(container, b"")
    return _with_signature(bare, signatures[0]) == container and _verifies(certificate, signatures[0], PURPOSE + bare)


def _values(container: bytes, attribute: str) -> list[bytes]:
    return [core.OctetString.load(each).native for each in der.unsigned_values(container, attribute)]


def _with_signature(container: bytes, signature: bytes) -> bytes:
    return der.with_unsigned(container, ATTRIBUTE, core.OctetString(signature).dump())


def _verifies(certificate: x509.Certificate, signature: bytes, data: bytes) -> bool:
    key = certificate.public_key()
    try:
        if isinstance(key, rsa.RSAPublicKey):
            key.verify(signature, data, padding.PKCS1v15(), hashes.SHA256())
            return True
        if isinstance(key, ec.EllipticCurvePublicKey):
            key.verify(signature, data, ec.ECDSA(hashes.SHA256()))
            return signature == _low_form(signature, key.curve)
    except InvalidSignature:
        pass
    return False


def _low_form(signature: bytes, curve: ec.EllipticCurve) -> bytes:
    """Anyone can turn an ECDSA signature into its valid twin, so only one of the two is used and accepted."""
    r, s = utils.decode_dss_signature(signature)
    return utils.encode_dss_signature(r, min(s, curve.group_order - s))
