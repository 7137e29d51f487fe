from datetime import date
from decimal import Decimal


def more_months_apart(earlier: date, later: date, months: Decimal) -> bool:
    elapsed = (later.year - earlier.year) * 12 + later.month - earlier.month
    return (elapsed, later.day) > (months, earlier.day)
