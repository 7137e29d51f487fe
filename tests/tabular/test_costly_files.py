"""Each group of files is read in a process that may use little memory and time."""

import re

import pytest

from apps.common.capped import TooCostlyError, run_capped
from apps.common.text import TextError
from apps.protocols.declaration import read_declaration
from apps.support.storage.pdfs import opens_as_pdf
from tests.tabular import costly


def test_a_good_table_is_read_whatever_lies_far_from_it():
    found = run_capped(costly.calculated, "READABLE", megabytes=300, seconds=20)
    assert found == dict.fromkeys(costly.READABLE, costly.CUBIC_METRES)


def test_a_file_that_asks_too_much_is_refused_with_its_cause():
    found = run_capped(costly.calculated, "REFUSED", megabytes=300, seconds=20)
    for name, (_, cause) in costly.REFUSED.items():
        assert cause in found[name], name


def test_a_declaration_of_countless_values_is_refused():
    content = b'{"report_year": 2016, "notes": [' + b"0.1," * 5_000_000 + b"1]}"
    with pytest.raises(TextError, match="3,000,000 values"):
        run_capped(read_declaration, content, megabytes=300, seconds=5)


def test_a_pdf_of_a_billion_pages_is_refused():
    assert opens_as_pdf(costly.pdf_of_nested_pages(1))
    assert not opens_as_pdf(costly.pdf_of_nested_pages(9))


def test_a_capped_call_gives_its_value_or_its_error_or_is_stopped():
    assert run_capped(divmod, 7, 2, megabytes=100, seconds=5) == (3, 1)
    with pytest.raises(ZeroDivisionError):
        run_capped(divmod, 7, 0, megabytes=100, seconds=5)
    with pytest.raises(TooCostlyError):
        run_capped(bytearray, 200 * 1024**2, megabytes=100, seconds=5)
    with pytest.raises(TooCostlyError):
        run_capped(re.match, "(a+)+b", "a" * 60, megabytes=100, seconds=1)
