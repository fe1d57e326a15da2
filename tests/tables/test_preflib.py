import tracemalloc

import pytest

from solvers import InputError
from solvers.tables.preflib import preflib_tables

HUNDRED = ",".join(map(str, range(1, 101)))
LONG_NAME = "# ALTERNATIVE NAME 1: " + "x" * 100_000


@pytest.mark.parametrize(
    ("text", "refused"),
    [
        ("# NUMBER ALTERNATIVES: 2\n2000000: 1,2", "2,000,000 voters"),
        ("# NUMBER ALTERNATIVES: 2000000\n1: 1,2", "2,000,000 alternatives"),
        (f"# NUMBER ALTERNATIVES: 100\n100000: {HUNDRED}", "10,000,000 listed pairs"),
        (f"{LONG_NAME}\n4000: 1", "400,000,000 characters"),
        (f"{LONG_NAME}\n1: " + "1," * 3000, "300,000,000 characters"),
        ("# NUMBER ALTERNATIVES: 2\n100000: " + "{}," * 1000, "100,000,000 characters"),
    ],
    ids=range(6),
)
def test_a_short_file_that_stands_for_a_vast_table_is_refused_before_it_is_built(text, refused):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=f"stands for {refused}.* of its length"):
            preflib_tables("vast.soi", text, ())
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


def test_a_longer_file_may_stand_for_more():
    text = "# NUMBER ALTERNATIVES: 3\n" + "100: 1,2,3\n50: 3,{1,2}\n" * 1000
    voters, _ = preflib_tables("city.toc", text, ())
    assert len(voters.rows) == 150_000
    assert voters.rows[-1] == ["150000", "3 > 1 = 2"]
