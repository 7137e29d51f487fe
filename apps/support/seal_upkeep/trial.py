from io import BytesIO

from pypdf import PdfWriter

from apps.support.sealing.checking import SealCheck, check_seal
from apps.support.sealing.signing import seal


def trial_seal() -> SealCheck:
    """Seal a blank page, which is not kept, or raise SealingError. It needs no database."""
    writer = PdfWriter()
    writer.add_blank_page(612, 792)
    writer.write(blank := BytesIO())
    return check_seal(seal(blank.getvalue()))
