"""Any survey reads back equal from any layout and dialect, and no bytes crash the reader."""

import csv
import io
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

import solvers
from sample_data import samples
from solvers import InputError
from solvers.api.loading import tables_of
from solvers.catalog import PROBLEM_IDS
from solvers.core.preferences import Preferences
from solvers.core.survey import Supervisors
from solvers.core.table import Table
from solvers.tables.export import csv_bytes, workbook_bytes
from solvers.tables.files import tables_from_bytes
from solvers.tables.names import fold, tidy
from solvers.tables.preferences import write_survey
from tests.support.surveys import surveys
from tests.tables.helpers import answered, asked, read, read_tables, tables_in

PEOPLE = ["Ana", "Jürgen", "Zoë Li", "NA", "007", "O'Neill"]
SITES = ["North", "Böden", "None", "Cedar Hill", "42"]
ODD = ["a > b", "a", "b", "a = b", "=1", "x;y", "x, y", '"q"', 'a "b', "(a)", "()", "[a]", "-", "0"]
ODD += ["name", "Total", "1", "1 2", "1,5", "<b>", "'=x", "rank", "1st", "a|b", ">", "#", "a: b"]
PIECES = [*',;\t\n\n">=[](){}:#- 0123', " > ", "name", "choice 1", "preferences", "option", "rank"]
PIECES += ["score", "capacity", "Timestamp", "1e400", "0,5", "²", "٣", "sep=", "\r", "\0", "é", "x"]


def rows_of(layout, lists, decimal):
    """Lists by name in a layout, written without the package's own writers."""
    tiers = {
        owner: [" = ".join(n for n in ranks if ranks[n] == r) for r in sorted(set(ranks.values()))]
        for owner, ranks in lists.items()
    }
    options = sorted({name for ranks in lists.values() for name in ranks}) or ["-"]
    kind = layout.split()[-1]

    def value(rank):
        written = {"rank": f"{rank}", "score": f"{9.5 - rank}", "words": f"Choice {rank}"}
        return written[kind].replace(".", decimal)

    if layout == "across":
        return [["name", *(f"Choice {n}" for n in range(1, 7))], *([o, *tiers[o]] for o in lists)]
    if layout in ("list >", "list ;"):
        mark = " > " if kind == ">" else ";"
        return [["name", "preferences"], *([o, mark.join(tiers[o])] for o in lists)]
    if layout.startswith("pairs") or options == ["-"]:
        pairs = [[o, n, value(r)] for o in lists for n, r in lists[o].items()]
        header = ["name", "option", "score" if kind == "score" else "rank"]
        return [header, *([o] for o in lists if not lists[o]), *pairs[::-1]]
    grid = [[o, *(value(lists[o][n]) if n in lists[o] else "" for n in options)] for o in lists]
    titles = [f"Your order [{name}]" for name in options] if kind == "words" else options
    return [["name", *titles], *grid]


LAYOUTS = ["across", "list >", "list ;", "pairs rank", "pairs score"]
LAYOUTS += ["grid rank", "grid score", "grid words"]


@st.composite
def files(draw, rows):
    """The rows as a workbook, or as text in some dialect, with or without clutter."""
    if draw(st.booleans()):
        rows = [["Spring 2026"], [], *rows, []]
    if draw(st.booleans()):
        rows = [["", *row, ""] for row in rows]
    if draw(st.integers(0, 9)) == 0:
        header, *body = [[*row, *[""] * 20][:20] for row in rows]
        return workbook_bytes([Table("Sheet1", tuple(header), body)])
    mark, end = draw(st.sampled_from(",;\t")), draw(st.sampled_from(["\n", "\r\n", "\r"]))
    text = io.StringIO()
    text.write(f"sep={mark}{end}" * draw(st.booleans()))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    csv.writer(text, delimiter=mark, lineterminator=end, quoting=quoting).writerows(rows)
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac-roman"]
    return text.getvalue().encode(draw(st.sampled_from(encodings)))


@given(surveys(applicants=5, places=4), st.data())
def test_any_layout_and_dialect_reads_back_equal(survey, data):
    people, sites = (data.draw(st.permutations(names)) for names in (PEOPLE, SITES))
    survey = replace(
        survey, applicants=people[: len(survey.applicants)], places=sites[: len(survey.places)]
    )
    capacities = dict(zip(survey.places, map(str, survey.capacities), strict=True))
    layouts, decimals = st.sampled_from(LAYOUTS), st.sampled_from(".,")
    tables = [
        rows_of(data.draw(layouts), side(survey), data.draw(decimals)) for side in (asked, answered)
    ]
    tables.append([["Project", "Seats"], *capacities.items()])
    first, second, third = (data.draw(files(rows)) for rows in tables)
    again, _ = read(first, second, {"capacities.csv": third})
    assert asked(again) == asked(survey)
    assert dict(zip(again.places, map(str, again.capacities), strict=True)) == capacities
    if len(survey.place_lists.options):
        assert answered(again) == answered(survey)


def names(count):
    text = st.text(st.characters(exclude_categories=("C", "Z", "M")) | st.sampled_from(' >=;,"'))
    each = (st.sampled_from(ODD) | text.map(tidy)).filter(fold)
    return st.lists(each, min_size=count, max_size=count, unique_by=fold).map(tuple)


@st.composite
def varied(draw, lists):
    """The lists with gaps in their ranks, with scores, or both."""
    ranks = lists.ranks * draw(st.sampled_from([1, 1, 2]))
    scores = 1 / ranks - draw(st.sampled_from([0, 1])) if draw(st.booleans()) else None
    return Preferences(lists.starts, lists.options, ranks, scores)


@st.composite
def rich_surveys(draw):
    survey = draw(surveys(two_sided=draw(st.booleans()), applicant_capacities=(1, 1, 2)))
    count, width = len(survey.applicants), len(survey.places)

    def column(values, size):
        return np.array(draw(st.lists(values, min_size=size, max_size=size)))

    optional = {
        "priorities": column(st.sampled_from([1, 2.5, 1.234, np.nan]), count).astype(float),
        "holds": column(st.integers(-1, width - 1), count),
        "minimums": np.minimum(survey.capacities, 1),
        "supervisors": Supervisors(
            draw(names(2)), np.array([0, 3]), column(st.integers(-1, 1), width)
        ),
    }
    return replace(
        survey,
        applicants=draw(names(count)),
        places=draw(names(width)),
        applicant_lists=draw(varied(survey.applicant_lists)),
        place_lists=survey.place_lists and draw(varied(survey.place_lists)),
        **{field: value for field, value in optional.items() if draw(st.booleans())},
    )


@given(rich_surveys(), st.integers(0, 7))
def test_a_written_survey_reads_back_equal_whatever_its_names(survey, way):
    tables = write_survey(survey)
    if way == 7:
        tables = tables_from_bytes("data.xlsx", workbook_bytes(tables))
    else:
        tables = tables_in({f"{table.name}.csv": csv_bytes(table) for table in tables})
    # A last row that is called a total, and adds up, is taken for one: see docs/formats.md.
    assume(not any("Skipped the total" in note for table in tables for note in table.notes))
    assert read_tables(tables)[0] == survey


@cache
def sample_files(problem):
    return [csv_bytes(table) for table in tables_of(samples(problem)[0].folder, {})]


@st.composite
def damaged(draw, data):
    junk = st.binary(max_size=60) | st.lists(st.sampled_from(PIECES), max_size=40).map("".join).map(
        str.encode
    )
    start = draw(st.integers(0, len(data)) | st.integers(0, 40) | st.just(0))
    end = draw(st.integers(start, start + 20) | st.just(len(data)))
    return data[:start] + draw(junk) + data[end:]


def load_or_refuse(problem, files):
    with suppress(InputError):
        dataset = solvers.load(problem, *tables_in(files))
        assert dataset.problem.describe(dataset.instance)


@given(st.sampled_from(PROBLEM_IDS), st.data())
def test_arbitrary_bytes_give_an_instance_or_an_input_error(problem, data):
    files = [data.draw(st.just(file) | damaged(file)) for file in sample_files(problem)]
    load_or_refuse(problem, {f"{index}.csv": file for index, file in enumerate(files)})


SEEDS = [
    b"name,option,rank,score\nAna,North,1,2\nAna,East,2,1\n",
    b"Timestamp,Name,Rank [1],Rank [2]\n3/2/26 9:14,1,1st,2nd\n3/2/26 9:15,1,2nd,1st\n",
    b"name,1,2\n1,1,2\n2,2,1\n",
    b"# NUMBER ALTERNATIVES: 2\n# ALTERNATIVE NAME 1: A\n2: 1,{2}\n",
    b"2 2 1\n1 (1 2)\n2 2\n1 1 1\n2 3 1\n1 2 2 1\n",
    b"2 1\n1 1\n2 1\n1 2 (1 2)\n",
    workbook_bytes([Table("applicants", ("name", "choice 1"), [["Ana", "North"]])]),
]


@given(
    st.lists(
        st.sampled_from(SEEDS).flatmap(lambda s: st.just(s) | damaged(s)), min_size=1, max_size=3
    )
)
def test_damage_to_any_format_gives_an_instance_or_an_input_error(files):
    load_or_refuse("two-sided", {f"{index}.txt": file for index, file in enumerate(files)})
