"""The layouts of preferences, and the rules that they share."""

from dataclasses import replace
from itertools import chain

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers.tables.pieces import numbered_pieces
from solvers.tables.preferences import survey_roles
from tests.tables.helpers import answered, asked, faults, read, read_tables, tables_in

STRICT = {"Ana": {"North": 1, "East": 2}, "Ben": {"East": 1}}
TIED = {"Ana": {"North": 1, "East": 1, "West": 2}, "Ben": {}}
ASKING = "name,preferences\nAna,North > East\nBen,East > North\nCy,North"
PLACES = "name,capacity\nNorth,1\nEast,1\nWest,1"


@pytest.mark.parametrize("places", [None, PLACES])
@pytest.mark.parametrize(
    "text",
    [
        "name,choice 1,choice 2\nAna,North,East\nBen,East",
        "Second choice,Student,First choice\nEast,Ana,North\n-,Ben,East",
        "Name,1. Wahl,2. Wahl\nAna,North,East\nBen,,East",
        "name,Project 1,Project 2\nAna,North,East\nBen,East,",
        "name,0,1\nAna,North,East\nBen,East,",
        "Name,4. Your 1st choice?,5. Why this 1st choice?,6. Your 2nd choice?\n"
        "Ana,North,So,East\nBen,East",
        "Name,Pick [1st choice],Pick [2nd choice]\nAna,North,East\nBen,East,",
        "name,preferences\nAna,North,East\nBen,East",
        "Ana,North,East\nBen,East",
        "Ana: North, East\nBen: East",
        "name,preferences\nAna,North>East\nBen,East",
        'name,preferences\nAna,"North, East"\nBen,East',
        'name,preferences\nAna,"North\nEast"\nBen,East',
        "ID,Name,Age,Why?,Drag the sites\n1,Ana,20,I like it,North;East;\n2,Ben,31,No idea,East;",
        "name;preferences\nAna;['North', 'East']\nBen;['East']",
        "name,preferences\nAna,1. North; 2. East\nBen,East",
        "name,choice 1,choice 2\nAna,North,East\nname,choice 1,choice 2\nBen,East",
        "Name,Rank (5 is best) [North],Rank (5 is best) [East]\nAna,2,1\nBen,,1",
        "Name,Rate; 1 = best [North],Rate; 1 = best [East]\nAna,1 (best),4 - poor\nBen,,2",
        "name,option,rank\nAna,East,5\nBen,East,1\nAna,North,2\nBen,North,0",
        "Project,Score,Student\nNorth,9,Ana\nEast,3,Ana\nEast,1,Ben",
        "who,where,rank\nAna,North,1\nAna,East,2\nBen,East,1",
        "name,site,preference\nAna,North,1\nAna,East,2\nBen,East,1",
        "name,North,East,Email,minimum\nAna,1,2,a@example.org,7\nBen,0,1,b@example.org,9",
        ",North,East\nAna,1,2\nBen,,1",
        "name;North;East\nAna;0,9;0,25\nBen;-;1",
        "name,North,East\nAna,First,Second\nBen,n/a,First",
        "Name,Age,Rate the sites [North],Rate the sites [East]\nAna,20,5,3\nBen,31,,4",
        "Name,Rank [North],Rank [East],How sure? [Of this]\nAna,1,3,5\nBen,,2,4",
    ],
)
def test_one_survey_in_many_shapes(text, places):
    assert asked(read(text, places)[0]) == STRICT


@pytest.mark.parametrize(
    "text",
    [
        "name,choice 1,choice 2\nAna,North = East,West\nBen,,",
        "name,preferences\nAna,North=East>West\nBen,",
        "name,preferences\nAna,North = East; West\nBen,",
        "name,option,rank\nAna,North,1\nAna,East,1\nAna,West,3\nBen,,",
        "name,North,East,West\nAna,1,1,2\nBen,,,",
    ],
)
def test_ties_and_an_empty_list(text):
    assert asked(read(text)[0]) == TIED


def test_ticks_are_one_tie():
    survey, _ = read("name,North,East\nAna,x,yes\nBen,no,x")
    assert asked(survey) == {"Ana": {"North": 1, "East": 1}, "Ben": {"East": 1}}


def test_a_known_name_is_never_split():
    places = 'name\n"Bees, wild"\nSoil\nE = mc2\nA > B'
    text = 'name,preferences\nAna,"Bees, wild, Soil"\nBen,Soil = E = mc2 > A > B'
    assert asked(read(text, places)[0]) == {
        "Ana": {"Bees, wild": 1, "Soil": 2},
        "Ben": {"E = mc2": 1, "Soil": 1, "A > B": 2},
    }


def test_ranks_or_scores_is_asked_unless_something_says():
    grid = "name,North,East\nAna,5,2"
    (question,) = faults(read, grid)
    assert (question.parameter, question.choices) == ("cells", ("rank", "score"))
    assert asked(read(grid, cells="rank")[0]) == {"Ana": {"East": 1, "North": 2}}
    survey, _ = read(grid, cells="score")
    assert asked(survey) == {"Ana": {"North": 1, "East": 2}}
    assert survey.applicant_lists.scores.tolist() == [5, 2]


def test_numbered_columns_over_numbers():
    text = "name,1,2,3\nAna,2,3,1"
    assert [fault.parameter for fault in faults(read, text)] == ["numbered_columns"]
    assert asked(read(text, numbered_columns="choices")[0]) == {"Ana": {"2": 1, "3": 2, "1": 3}}
    assert asked(read(text, numbered_columns="grid")[0]) == {"Ana": {"3": 1, "1": 2, "2": 3}}
    assert asked(read("name,1,2\nAna,12,11", "name\n11\n12")[0]) == {"Ana": {"12": 1, "11": 2}}
    assert asked(read("name,1,2\nAna,,1")[0]) == {"Ana": {"2": 1}}


@pytest.mark.parametrize(
    "places",
    [
        "name,Ana,Ben,Cy\nNorth,2,,1\nEast,1,2,",
        "name,North,East\nAna,2,1\nBen,,2\nCy,1,",
        "student,project,score\nCy,North,9\nAna,North,4\nAna,East,2\nBen,East,1",
        "name,About,Who we want\nNorth,A lab,Cy; Ana\nEast,A barn,Ana; Ben",
    ],
)
def test_the_places_lists_with_a_table_of_capacities(places):
    survey, _ = read(ASKING, places, {"n.csv": "Project,Seats\nEast,3\nNorth,2"})
    assert answered(survey) == {"North": {"Cy": 1, "Ana": 2}, "East": {"Ana": 1, "Ben": 2}}
    assert survey.capacities.tolist() == [2, 3]


def test_a_square_grid_of_the_same_names_is_asked_about():
    files = "name,preferences\n1,1 > 2\n2,1 > 2", "name,1,2\n1,0.1,0.2\n2,0.3,0.4"
    assert [fault.parameter for fault in faults(read, *files)] == ["place_grid"]
    assert read(*files, place_grid="rows")[0].place_lists.scores.tolist() == [0.2, 0.1, 0.4, 0.3]
    assert read(*files, place_grid="columns")[0].place_lists.scores.tolist() == [0.3, 0.1, 0.4, 0.2]


def test_a_turned_grid_still_names_the_places_when_their_lists_do_not_count():
    roles = survey_roles(places_rank=False)
    survey, warnings = read(ASKING, "name,North,East\nAna,9,1\nBen,,2\nCy,7,", roles=roles)
    assert (survey.places, survey.place_lists) == (("North", "East"), None)
    assert "play no part" in warnings


def test_a_number_about_a_place_is_not_a_preference():
    survey, warnings = read(ASKING, "name,floor,cost\nNorth,1,2\nEast,2,1")
    assert survey.place_lists is None
    assert 'Ignored "floor" and "cost"' in warnings


def test_a_blank_list_among_lists():
    places = "name,preferences\nNorth,Ana\nEast,"
    survey, warnings = read(ASKING, places)
    assert answered(survey)["East"] == {}
    assert "East" in warnings
    assert "silent_places" in warnings
    survey, _ = read(ASKING, places, silent_places="indifferent")
    assert answered(survey) == {"North": {"Ana": 1}, "East": {"Ana": 1, "Ben": 1}}
    assert read(ASKING, "name,preferences\nNorth,\nEast,")[0].place_lists is None


def test_a_repeat_keeps_its_best_position_and_a_dropped_name_leaves_its_gap():
    text = "name,preferences\nAna,North > Moon > north > East"
    assert [fault.message for fault in faults(read, text, PLACES)] == ['There is no place "Moon".']
    survey, warnings = read(text, PLACES, unknown="drop")
    assert asked(survey) == {"Ana": {"North": 1, "East": 4}}
    assert '"Moon"' in warnings
    assert "1 list repeats" in warnings


def test_all_faults_come_at_once_with_their_places():
    grid = "name,Nroth,East\nAna,1,2\nAna,soon,1e12\n,1,2"
    places = "name,capacity,minimum\nNorth,1,2\nEast,1.5,0"
    found = [(f.file[0], f.row, f.column, f.suggestion) for f in faults(read, grid, places)]
    assert sorted(found, key=str) == sorted(
        [
            ("a", None, "Nroth", "North"),
            ("a", 3, "name", None),
            ("a", 3, "Nroth", None),
            ("a", 3, "East", None),
            ("a", 4, "name", None),
            ("p", 2, "minimum", None),
            ("p", 3, "capacity", None),
        ],
        key=str,
    )


def test_a_column_about_the_owner_may_be_in_any_row_of_pairs():
    text = "name,option,rank,capacity\nAna,North,1,\nBen,East,1,\nAna,East,2,2"
    assert read(text)[0].applicant_capacities.tolist() == [2, 1]
    assert [(f.row, f.column) for f in faults(read, text + "\nAna,West,3,1")] == [(5, "capacity")]


def test_supervisors():
    places = "code,capacity,lecturer\nNorth,2,Li\nEast,3,Ng"
    survey, _ = read(ASKING, places, {"s.csv": "name,capacity\nNg,\nLi,1"})
    assert survey.supervisors.of_place.tolist() == [1, 0]
    assert survey.supervisors.capacities.tolist() == [3, 1]
    assert "no table of supervisors" in read(ASKING, places)[1]


def test_places_without_a_header():
    assert read(ASKING, "North,2\nEast,3")[0].capacities.tolist() == [2, 3]
    assert read(ASKING, "North\nEast", header="no")[0].places == ("North", "East")


def test_corrections_overrule_the_guesses():
    (table,) = tables_in({"a.csv": "name,nick,x,y\n1,Ana,North,East\n2,Ben,East,"})
    meanings = {"nick": "name", "name": "ignored", "x": "choice", "y": "choice"}
    assert asked(read_tables([replace(table, meanings=meanings)])[0]) == STRICT
    (table,) = tables_in({"a.csv": "name,North,East\nAna,1,2"})
    assert asked(read_tables([replace(table, layout="choices across")])[0]) == {
        "Ana": {"1": 1, "2": 2}
    }
    only_east = replace(table, meanings={"North": "ignored"})
    assert asked(read_tables([only_east], cells="rank")[0]) == {"Ana": {"East": 1}}


@pytest.mark.parametrize("slip", ["Nroth", "North.", "Nörth", "Norrth"])
def test_a_slip_that_would_make_a_new_place_is_pointed_out(slip):
    assert f'"North" and "{slip}"' in read(f"name,choice 1\nAna,North\nBen,{slip}")[1]


def test_names_that_only_belong_together_do_not_look_alike():
    assert (
        read("name,preferences\nAna,Room 12 > Room 21 > Room 1 > Lab A > Lab B > C > C++")[1] == ""
    )


@pytest.mark.parametrize("text", ["choice 1,choice 2\nNorth,East", "North,East\n0.5,1\n1,0.25"])
def test_a_table_without_its_names_has_its_rows_numbered(text):
    survey, warnings = read(text)
    assert (survey.applicants[0], survey.places) == ("1", ("North", "East"))
    assert "no column of names" in warnings


def test_numbers_with_ties_in_brackets():
    survey, _ = read("name,preferences\nAna,3 (1 4) 2")
    assert asked(survey) == {"Ana": {"3": 1, "1": 2, "4": 2, "2": 3}}


def test_a_grid_may_have_a_row_of_capacities():
    survey, _ = read("name,North,East\nCapacity,4,0\nAna,1,2\nBen,,1")
    assert (asked(survey), survey.capacities.tolist()) == (STRICT, [4, 0])
    survey, _ = read(ASKING, "name,North,East\nAna,2,1\nBen,,2\nCy,1,\nseats,7,3")
    assert survey.capacities.tolist() == [7, 3]


def test_of_ids_and_titles_the_names_are_those_in_the_lists():
    places = "ID,Title,capacity\n1,North,2\n2,East,3"
    assert read(ASKING, places)[0].places == ("North", "East")
    survey, _ = read("ID,name,choice 1\n7,Ana,1\n8,Ben,1", "ID,name,preferences\n1,North,8 > 7")
    assert answered(survey) == {"1": {"8": 1, "7": 2}}
    assert read("ID,name,choice 1\n2,Ana,North\n3,Ben,East", places)[0].applicants == ("Ana", "Ben")


def test_a_name_does_not_set_the_decimal_mark():
    assert read('name,priority,choice 1\n"1,5",1.234,North')[0].priorities.tolist() == [1.234]


def test_two_grids_without_rows():
    assert read("name,North", "name,North")[0].applicants == ()


@given(st.lists(st.lists(st.sampled_from(["a", "é", " > ", " >", ";", ""])).map("".join)))
def test_many_cells_are_split_as_few_are(cells):
    def split(cell):
        return cell.split(";") if ";" in cell else None

    pieces = [split(cell) or cell.split(" > ") for cell in cells]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("solvers.tables.pieces._CHARACTERS_FOR_ARROW", 0)
        different, codes, sizes = numbered_pieces(cells, split, " > ")
    assert [different[code] for code in codes] == list(chain(*pieces))
    assert different == list(dict.fromkeys(chain(*pieces)))
    assert sizes.tolist() == list(map(len, pieces))
