from pathlib import Path

from tests.faults.filer import Filer
from tests.faults.receipts import assert_sealed_once, sign, wait_until_sealed
from tests.sealing.certificates import make_certificate, write_pem


def test_the_service_starts_and_receives_with_an_expired_key_and_seals_once_it_is_replaced(stack):
    key_file = Path(stack.environment["QC_SEAL_KEY_FILE"])
    valid = key_file.read_bytes()
    write_pem(key_file, *make_certificate("Sceau échu", days=-1))
    try:
        for name in ("web", "worker"):
            stack.kill(name)
        stack.start("web", "worker")
        receipt = sign(Filer(stack))
        stack.wait_for(lambda: "Replace QC_SEAL_KEY_FILE" in stack.running["worker"].log, "the reason in the log")
        assert not receipt.is_sealed
        check = stack.run(["qc-emissions", "check", "--deploy"])
        assert (check.returncode, "sealing.E003" in check.stderr) == (1, True)
    finally:
        key_file.write_bytes(valid)
    wait_until_sealed(stack, receipt)
    assert_sealed_once(receipt)
