"""Known instances, written in every shape and direction, read back equal or are asked about."""

import datetime as dt
import random

import pytest

from tests.reading.files import read_files, text_of

PEOPLE = ["Oda Fell", "Pim", "Runa", "Sef", "Tao", "Uma Li", "Vik", "Wen"]
OPTIONS = ["Kelp", "Moss", "Reed bed", "Lab A", "Fern"]
DAYS = [
    ["Mon", "Tue", "Wed", "Thu", "Fri"],
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday"],
    ["Montag", "Dienstag", "Mittwoch", "Donnerstag", "Freitag"],
    [str(dt.date(2026, 3, 2 + day)) for day in range(5)],
]
SCALES = [
    ["Preferred", "If need be", "Conflict"],
    ["Yes", "Maybe", "No"],
    ["Very interested", "Somewhat interested", "Not interested"],
    ["Ja", "Wenn nötig", "Nein"],
    ["A", "C", "F"],
    ["Zing", "Mff", "Bah"],
]
DISTRACTIONS = {
    "Email": lambda rng, row: f"p{row}@example.org",
    "Year": lambda rng, row: rng.randint(1, 4),
    "GPA": lambda rng, row: round(rng.uniform(2, 4), 1),
    "Student number": lambda rng, row: 20260 + row,
    "Class": lambda rng, row: rng.choice(["7a", "7b"]),
    "Shoe size": lambda rng, row: rng.randint(36, 46),
    "Comments": lambda rng, row: rng.choice(["", "thanks!", "not sure, sorry"]),
    "Do you have a laptop?": lambda rng, row: rng.choice(["Yes", "No"]),
}
CASES = 400


def dressed(rng, names, columns):
    """Columns by header as rows, among distractions, as one of several tools would write them."""
    extra = [
        (title, [DISTRACTIONS[title](rng, row) for row in range(len(names))])
        for title in rng.sample(list(DISTRACTIONS), rng.randint(0, 2))
    ]
    cut = rng.randint(0, len(extra))
    named = (rng.choice(["Name", "Your name", "Full name"]), names)
    columns = [named, *extra[:cut], *columns.items(), *extra[cut:]]
    tool = rng.choice(["plain", "plain", "google", "microsoft", "qualtrics", "titled"])
    stamps = [f"2026-02-{10 + row} 09:00:00" for row in range(len(names))]
    if tool == "microsoft":
        anonymous = ["anonymous"] * len(names)
        own = [("ID", range(1, len(names) + 1)), ("Completion time", stamps), ("Name", anonymous)]
        columns = [*own, ("What is your name?", names), *columns[1:]]
    elif tool in ("google", "qualtrics"):
        columns = [("Timestamp" if tool == "google" else "Start Date", stamps), *columns]
    rows = [list(row) for row in zip(*([title, *cells] for title, cells in columns), strict=True)]
    if tool == "qualtrics":
        codes = [f"Q{number}" for number in range(len(rows[0]))]
        worded = [title.replace(" [", " - ").removesuffix("]") for title in rows[0]]
        rows = [codes, worded, [f'{{"ImportId":"{code}"}}' for code in codes], *rows[1:]]
    return [["Spring survey"], [], *rows] if tool == "titled" else rows


def across(rows):
    width = max(map(len, rows))
    return list(zip(*([*row, *[""] * width][:width] for row in rows), strict=True))


def preference_rows(rng, people, options):
    """Rows in some shape, and each person's tiers of options."""
    lists = {name: rng.sample(options, rng.randint(2, len(options))) for name in people}
    tiers = {name: [[option] for option in own] for name, own in lists.items()}
    depth, shape = max(map(len, lists.values())), rng.choice(SHAPES)

    def grid(question, cell):
        titles = [f"{question} [{option}]" if question else option for option in options]
        cells = [[cell(name, option) for name in people] for option in options]
        return dict(zip(titles, cells, strict=True))

    def rank(name, option):
        return lists[name].index(option) + 1 if option in lists[name] else ""

    def score(name, option):
        return 6 - rank(name, option) if option in lists[name] else rng.choice(["", -2])

    if shape == "choices":
        title, blank = rng.choice(["Choice {}", "{}. Wahl", "Pref{}"]), rng.choice(["", "N/A", "-"])
        padded = across([[*own, *[blank] * depth][:depth] for own in lists.values()])
        columns = [(title.format(number), cells) for number, cells in enumerate(padded, 1)]
        return dressed(rng, people, dict(rng.sample(columns, depth))), tiers
    if shape == "list":
        title, step = rng.choice([("Rank the projects", 1), ("Order them from worst to best", -1)])
        return dressed(rng, people, {title: [";".join(o[::step]) for o in lists.values()]}), tiers
    if shape == "ranks":
        question = rng.choice(["", "Rank them", "Rate them (1 = best)", "Q3"])
        return dressed(rng, people, grid(question, rank)), tiers
    if shape == "scores":
        question = rng.choice(["", "Rate them", "Rank them (5 = love it)", "How keen are you?"])
        return dressed(rng, people, grid(question, score)), tiers
    if shape == "pairs":
        title, value = rng.choice([("rank", rank), ("points", score), ("rank (5 is best)", score)])
        pairs = [[name, option, value(name, option)] for name in people for option in lists[name]]
        return [["Student", "Project", title], *rng.sample(pairs, len(pairs))], tiers
    if shape in ("down", "bare"):
        rows = [[name, *own] for name, own in lists.items()]
        return (across(rows) if shape == "down" else rows), tiers
    if shape == "turned":
        return across(
            [["Project", *options], *([n, *(rank(n, o) for o in options)] for n in people)]
        ), tiers
    shunned = {name: [option for option in options if option not in lists[name]] for name in people}
    if shape == "avoid":
        title = rng.choice(["Avoid", "Projects you do not want", "Conflicts"])
        columns = {title: [", ".join(own) for own in shunned.values()]}
        if rng.random() < 0.5:
            return dressed(rng, people, columns), {name: [own] for name, own in lists.items()}
        columns["First choice"] = [own[0] for own in lists.values()]
        return dressed(rng, people, columns), {n: [own[:1], own[1:]] for n, own in lists.items()}
    if shape == "ticks":
        question, can = rng.choice([("Which suit you?", True), ("Which can't you do?", False)])
        ticks = grid(question, lambda name, option: "x" * ((option in lists[name]) == can))
        return dressed(rng, people, ticks), {name: [own] for name, own in lists.items()}
    best, will_do, no = rng.choice(SCALES)
    words = grid("", lambda n, o: {1: best, "": no}.get(rank(n, o), will_do))
    return dressed(rng, people, words), {name: [own[:1], own[1:]] for name, own in lists.items()}


SHAPES = ["choices", "list", "ranks", "scores", "pairs", "down", "bare", "turned", "avoid"]
SHAPES += ["ticks", "words"]


def preference_case(rng):
    people, options = rng.sample(PEOPLE, rng.randint(3, 8)), rng.sample(OPTIONS, rng.randint(3, 5))
    rows, tiers = preference_rows(rng, people, options)
    files = {"applicants.csv": text_of(rows, rng.choice(",\t"))}
    seats = {option: rng.randint(2, 4) for option in options}
    title = rng.choice([None, "capacity", "Max Size", "No. of students", "Bunks"])
    if title:
        files["places.csv"] = text_of([["Project", title], *seats.items()])
    named = {option for option in options if title or option in files["applicants.csv"]}
    expected = {
        name: " > ".join(" = ".join(sorted(named.intersection(t))) for t in own if named & set(t))
        for name, own in tiers.items()
    }

    def is_equal(outcome):
        return outcome.lists() == expected and (not title or outcome.capacities() == seats)

    return "one-sided", files, is_equal


def rota_case(rng):
    people, names = rng.sample(PEOPLE, rng.randint(3, 8)), rng.choice(DAYS)
    free = {name: sorted(rng.sample(range(5), rng.randint(1, 4))) for name in people}
    wanted = {name: rng.randint(1, len(own)) for name, own in free.items()}
    spelled = rng.choice(["{}", "{} days", "0-{}", "up to {}"])
    counts = [spelled.format(count) for count in wanted.values()]
    columns = {rng.choice(["days", "How many days a week?", "Days per week", "Quota"]): counts}
    shape = rng.choice(["can", "cannot", "except", "grid", "grid", "turned", "poll"])

    def listed(can):
        days = [[d for n, d in enumerate(names) if (n in own) == can] for own in free.values()]
        return [", ".join(own) for own in days]

    if shape == "can":
        columns[rng.choice(["Which days can you come?", "Office days", "Q5"])] = listed(True)
    elif shape in ("cannot", "except") and names is DAYS[3]:
        return rota_case(rng)
    elif shape == "cannot":
        columns[rng.choice(["Unavailable", "Days you can't come", "WFH", "Teaching"])] = listed(
            False
        )
    elif shape == "except":
        columns["Which days?"] = [f"any day except {days}" for days in listed(False)]
    else:
        question, yes, no = rng.choice(
            [
                ("", "x", ""),
                ("", "Office", "WFH"),
                ("", "9:00-17:00", ""),
                ("", 4, 1),
                ("", "Oui", "Non"),
            ]
            + [("When are you away?", "", "x"), ("Rate (1 = best, 5 = worst)", 1, 5)]
            * (shape == "grid")
        )
        for day in rng.sample(range(5), 5) if shape == "grid" else range(5):
            title = f"{question} [{names[day]}]" if question else names[day]
            columns[title] = [yes if day in own else no for own in free.values()]
    if shape == "turned":
        rows = [["Name", *people], *([title, *cells] for title, cells in columns.items())]
    elif shape == "poll":
        wanted = {name: len(own) for name, own in free.items()}
        votes = [[name, *("OK" * (day in own) for day in range(5))] for name, own in free.items()]
        days = [f"{day} {number}" for number, day in enumerate(DAYS[0], 2)]
        rows = [["Poll"], [], ["", "March 2026"], ["", *days], *votes, ["Count", *"12312"]]
    else:
        rows = dressed(rng, people, columns)
    short = ["Mo", "Tu", "We", "Th", "Fr"]
    expected = {n: f"{wanted[n]}: {' '.join(short[day] for day in free[n])}" for n in people}
    files = {"people.csv": text_of(rows), "rooms.csv": "Room,Desks\nA,2"}
    return "rota", files, lambda outcome: outcome.days() == expected


@pytest.mark.parametrize("case", [preference_case, rota_case])
def test_each_reads_back_equal_or_asks(case):
    asked = 0
    for seed in range(CASES):
        problem, files, is_equal = case(random.Random(seed))
        outcome = read_files(problem, files)
        asked += bool(outcome.open_questions)
        assert outcome.open_questions or is_equal(outcome), (seed, files)
    # Asking always would pass too. The cases include some that nothing could settle.
    assert asked < CASES / 2
