"""How much input is accepted. Each limit is checked before the memory is spent."""

from solvers.core.errors import Fault, InputError

MOST_BYTES = 100 * 2**20
MOST_UNPACKED_BYTES = 400 * 2**20
MOST_ROWS = 10_100_000
MOST_CELLS = 40_000_000
MOST_PAIRS = 10_000_000
MOST_TABLES = 100
MOST_FAULTS = 1000
LARGEST_NUMBER = 10**9


def refuse_over(limit: int, amount: int, unit: str, file: str) -> None:
    if amount > limit:
        message = f"There are about {amount:,} {unit}, and the limit is {limit:,}."
        raise InputError(Fault(message, file))


def refuse_bytes_over(limit: int, size: int, what: str, file: str) -> None:
    if size > limit:
        message = f"{what} is {-(-size // 2**20):,} MB, and the limit is {limit // 2**20} MB."
        raise InputError(Fault(message, file))
