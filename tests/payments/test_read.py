import pytest

import solvers
from solvers.tables import tables_from_bytes

PAIRS = "buyer,seller,value\nAna,Barn,5\nAna,Loft,8\nBo,Barn,7\n"
PLAYERS = "name,capacity\nAna,1\nBo,2\n"


def load(*texts):
    """The files have no telling names."""
    tables = [
        t for n, text in enumerate(texts) for t in tables_from_bytes(f"{n}.csv", text.encode())
    ]
    return solvers.load("payments", *tables)


@pytest.mark.parametrize(
    "text",
    [
        "buyer,Barn,Loft\nAna,5,8\nBo,7,\n",
        ",Loft,Barn\nBo,-,7\nAna,8,5\n",
        "Loft,Barn,buyer\n8,5,Ana\n,7,Bo\n",
        "seller,Ana,Bo\nBarn,5,7\nLoft,8,\n",
        "Surplus;Seller;Buyer\n€ 5,00;Barn;Ana\n€ 8,00;Loft;Ana\n€ 7,00;Barn;Bo\n",
        "worker,job,output\nAna,Barn,5\nAna,Loft,8\nBo,Barn,7\n",
        PAIRS + "bo,barn,7\n",
    ],
)
def test_other_layouts_give_the_same_market(text):
    assert load(text).instance == load(PAIRS).instance


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ([PAIRS + "Bo,Loft,much"], 'row 5, column "value": "much" is not a number'),
        ([PAIRS + "Bo,Loft,"], "row 5.*The value is missing"),
        ([PAIRS + ",Loft,3"], 'row 5, column "buyer": The name is missing'),
        ([PAIRS + "Ana,Barn,6"], "row 5: Row 2 gives the same names another value"),
        (["buyer,seller,value\nAna,Barn,$5\nBo,Barn,€5"], r'row 2.*"\$5" is not a number'),
        (["buyer,Barn,Loft\nAna,5,8\nBo,7,high"], 'row 3, column "Loft": "high" is not a number'),
        (["player,opponent,value\nAna,Cy,1", PLAYERS], 'row 2.*There is no player "Cy"'),
        (["player,opponent,value\nAna,Ana,1", PLAYERS], "row 2.*cannot play against themself"),
        (["player,opponent,value\nAna,Bo,1\nBo,Ana,2"], "row 3: Row 2 gives the same names"),
        ([PLAYERS], "needs a table of games"),
        (["name,arrival,cost\nAna,1,2\nBo,1.5,2"], 'row 3.*"1.5" is not a whole number'),
        (["name,arrival,cost\nAna,1,2\nBo,1,-2"], "row 3.*-2 is not from 0"),
        (["name,arrival,cost\nAna,1,2\nBo,1,"], "row 3.*The cost is missing"),
        ([PAIRS, "name,arrival,cost\nAna,1,2"], "tables of different problems"),
    ],
)
def test_bad_input_is_refused_with_its_place(texts, message):
    with pytest.raises(solvers.InputError, match=message):
        load(*texts)


def test_three_sides_take_their_names_from_the_header():
    dataset = load("farm,mill,shop,value\nF,M,S,9\nF,,,2")
    market = dataset.instance
    assert "Took farm, mill and shop for three sides." in dataset.warnings[0]
    assert (market.sides, market.values.tolist()) == (("farm", "mill", "shop"), [2, 9])


def test_a_price_alone_is_checked_and_an_unlisted_pair_is_invalid():
    rows = [
        {"buyer": "Ana", "seller": "Loft", "price": 7},
        {"buyer": "Bo", "seller": "Barn", "price": 1},
    ]
    result = solvers.check(load(PAIRS), rows)
    assert [row["buyer_share"] for row in result.assignment] == [1, 6]
    (pair,) = result.audit.tables["Blocking pairs"]
    assert pair["reason"] == "Ana and Barn could make 5 together, and would give up only 2."
    unlisted = solvers.check(load(PAIRS), [{"buyer": "Bo", "seller": "Loft", "price": 0}])
    assert unlisted.audit.check("valid").evidence == [
        {"reason": "No value is listed for Bo and Loft."}
    ]
    with pytest.raises(solvers.InputError, match=r"row 2.*The shares are missing"):
        solvers.check(load(PAIRS), [{"buyer": "Bo", "seller": "Barn"}])


def test_a_buyer_and_a_seller_may_share_a_name():
    result = solvers.solve(load("buyer,seller,value\n1,1,4\n1,2,1\n2,1,2"), "seller-optimal")
    assert result.why("seller 1")[0] == "seller 1 gets 3 of the 4 that they make with buyer 1."
