import pytest

import solvers
from solvers.tables import tables_from_bytes
from tests.support import table

DONORS = "donor, patient\nd1, p1\nd2, p2\nfree,"
WMD = """# DATA TYPE: wmd
# NUMBER ALTERNATIVES: 3
# ALTERNATIVE NAME 1: Pair 1
# ALTERNATIVE NAME 2: Pair 2
# ALTERNATIVE NAME 3: Alturist 3
1,2,1.0
1,3,0.0
3,1,1.0
"""


def load(compatibility, donors=DONORS):
    return solvers.load("exchange", table("compatibility", compatibility), table("donors", donors))


def load_wmd(text):
    return solvers.load("exchange", *tables_from_bytes("pool.wmd", text.encode()))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("d9, p1, 1, 0", 'There is no donor "d9".'),
        ("d2, p9, 1, 0", 'There is no patient "p9".'),
        ("d2, , 1, 0", "The patient is missing."),
        ("d2, p2, 1, 0", "d2 gives to their own patient, p2."),
        ("d2, p1, high, 0", '"high" is not a number.'),
        ("d2, p1, -1, 0", "-1 is not from 0 to"),
        ("d2, p1, 1, 20", "A chance is from 0 to 1"),
        ("D1, P2, 2, 0", "are in row 2 too, with other figures."),
    ],
)
def test_a_bad_row_is_refused_with_its_number(row, message):
    with pytest.raises(solvers.InputError) as refusal:
        load(f"donor, patient, weight, failure chance\nd1, p2, 1, 0\n{row}")
    (fault,) = refusal.value.faults
    assert (fault.file, fault.row) == ("compatibility", 3)
    assert message in fault.message


def test_a_donor_has_one_patient():
    with pytest.raises(solvers.InputError, match=r'row 5.*"d1" is already in row 2'):
        load("donor, patient\nd1, p2", DONORS + "\nd1, p2")


def test_other_headers_percentages_and_rows_that_say_no():
    pool = load(
        "Giver, Recipient, Score, Risk, Compatible\nd1, p2, 3, 20%, yes\nd2, p1, 1, 0, no",
        "Donor, Paired with\nd1, p1\nd2, p2\nfree, none",
    ).instance
    assert (pool.weights.tolist(), pool.failure_chances.tolist()) == ([3], [0.2])
    assert pool.members == ("p1", "p2", "free")


def test_the_patient_may_come_first_and_a_likely_slip_is_named():
    (donors,) = tables_from_bytes("donors.csv", b"patient,donor\nAmara,d1\nAmara.,d2\n,free\n")
    dataset = solvers.load("exchange", table("compatibility", "donor, patient"), donors)
    assert dataset.instance.members == ("Amara", "Amara.", "free")
    assert '"Amara" and "Amara." were taken for two patients' in dataset.warnings[0]


def test_without_donors_each_name_gives_and_receives():
    swaps = solvers.load("exchange", table("swaps", "from, to\nAna, Bo\nBo, Ana\nBo, Cy"))
    assert solvers.solve(swaps).unmatched == [{"donor": None, "patient": "Cy", "exchange": None}]
    with pytest.raises(solvers.InputError, match=r"row 3.*Ana gives to themself"):
        solvers.load("exchange", table("swaps", "from, to\nAna, Bo\nAna, Ana"))
    with pytest.raises(solvers.InputError, match="The table of donors is missing"):
        solvers.load("exchange", table("swaps", "donor, patient\nd1, p2"))


def test_tables_without_telling_names_are_told_apart_by_their_rows():
    arcs = table("a", "donor, patient\nd1, p2\nd2, p1\nfree, p1\nfree, p2")
    pools = [
        solvers.load("exchange", *order).instance
        for order in ((arcs, table("b", DONORS)), (table("b", DONORS), arcs))
    ]
    assert pools[0] == pools[1]
    assert len(pools[0].givers) == 4


def test_a_wmd_file_names_vertices_by_number_and_drops_the_arcs_to_altruists():
    dataset = load_wmd(WMD)
    assert dataset.warnings == ()
    assert solvers.solve(dataset).assignment == [
        {"donor": "3", "patient": "1", "exchange": "Chain 1"},
        {"donor": "1", "patient": "2", "exchange": "Chain 1"},
    ]


@pytest.mark.parametrize("line", ["1,2", "1,9,1.0", "2,2,1.0", "2,1,x", "2,3,1.0"])
def test_a_bad_line_of_a_wmd_file_is_refused_with_its_number(line):
    with pytest.raises(solvers.InputError, match=r"pool\.wmd, row 9"):
        load_wmd(WMD + line)
