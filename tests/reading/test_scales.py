"""Which end of a scale is best, and what its words are worth."""

import pytest

from tests.reading.files import one_sided, text_of

RANKED = {"Oda": "Kelp > Moss > Reed", "Pim": "Moss > Reed > Kelp"}
HIGH_IS_BEST, LOW_IS_BEST = "\nOda,3,2,1\nPim,1,3,2", "\nOda,1,2,3\nPim,3,1,2"


def form(question):
    return "name," + ",".join(f'"{question} [{place}]"' for place in ("Kelp", "Moss", "Reed"))


def rated(*answers):
    rows = [("name", "Fern", "Gorse", "Heath"), ("Ada", *answers), ("Bo", *answers[::-1])]
    return one_sided(text_of(rows))


@pytest.mark.parametrize(
    "title", ["Interest in {} (1 low - 3 high)", "{} - marks out of 3", "Envie sur 3 [{}]"]
)
def test_what_all_headers_say_is_the_scale(title):
    header = ",".join(map(title.format, ("Kelp", "Moss", "Reed")))
    read = one_sided(f"name,{header}\nOda,3,2,1\nPim,1,3,2")
    assert (read.lists(), read.open_questions) == (RANKED, [])


def test_a_disliked_pair_comes_after_one_without_a_row():
    text = "name,place,preference\nOda,Kelp,like\nOda,Reed,dislike\nPim,Moss,like"
    read = one_sided(text)
    assert read.lists()["Oda"] == "Kelp > Moss > Reed"
    assert len(read.open_questions) == 1
    assert one_sided(text, others="refused").lists()["Oda"] == "Kelp > Reed"


@pytest.mark.parametrize(
    ("question", "rows"),
    [
        ("Rank them and give your favourite the highest number", HIGH_IS_BEST),
        ("Rank from least to most preferred", HIGH_IS_BEST),
        ("Ordena de menor a mayor interés", HIGH_IS_BEST),
        ("Dê uma nota de 1 a 3", HIGH_IS_BEST),
        ("Score your first choice 1, your second 2", LOW_IS_BEST),
        ("Rank by distance from least to most", LOW_IS_BEST),
    ],
)
def test_the_rest_of_a_question_outweighs_its_verb(question, rows):
    read = one_sided(form(question) + rows)
    assert (read.lists(), read.open_questions) == (RANKED, [])


@pytest.mark.parametrize("question", ["Rank in reverse order", "Rank from lowest to highest"])
def test_an_order_that_is_used_both_ways_is_asked_about(question):
    assert "ranks" in one_sided(form(question) + HIGH_IS_BEST).open_questions[0]


@pytest.mark.parametrize(
    "answers",
    [
        ("Would love to teach", "Could teach if needed", "Can't teach"),
        ("I want to review it", "I can review it", "Schedule conflict"),
        ("Oui, absolument", "Oui, pourquoi pas", "Je ne peux pas"),
        ("Mi piace molto", "Mi piace poco", "Per niente interessato"),
    ],
)
def test_a_scale_is_read_around_its_verbs_and_denials(answers):
    outcome = rated(*answers)
    assert outcome.lists() == {"Ada": "Fern > Gorse", "Bo": "Heath > Gorse"}
    assert not outcome.open_questions


def test_a_denial_that_is_no_refusal_is_asked_about():
    assert rated("Can't lose", "Maybe", "No").open_questions[0] == 'What is "Can\'t lose" worth?'


@pytest.mark.parametrize(
    ("question", "first"),
    [("Interesse (3 = muito, 1 = pouco)", "Heath"), ("Keuze (1 = liefst)", "Fern")],
)
def test_the_ends_of_a_scale_are_known_in_other_languages(question, first):
    outcome = one_sided(
        f'name,"{question} [Fern]","{question} [Gorse]","{question} [Heath]"\nAda,1,2,3'
    )
    assert outcome.lists()["Ada"].startswith(first)
    assert not outcome.open_questions


def test_marks_that_look_like_ranks_are_asked_about():
    assert one_sided("name,Eine Note [Fern],Eine Note [Gorse]\nAda,1,2\nBo,2,1").open_questions


def test_moodle_has_three_columns_for_each_option_and_the_highest_is_best():
    header = [o + end for o in ("Fern", "Gorse") for end in ("", " - Text", " - Allocation")]
    rows = [
        ("name", *header),
        ("Ada", 1, 1, "", 2, "2 - Best", 1),
        ("Bo", 2, "2 - Best", 1, 1, 1, ""),
    ]
    assert one_sided(text_of(rows)).lists() == {"Ada": "Gorse > Fern", "Bo": "Fern > Gorse"}


def test_a_word_for_striking_out_is_no_choice():
    lists = one_sided("name,Erstwahl,Abwahl\nAda,Fern,Gorse\nBo,Gorse,Fern").lists()
    assert lists == {"Ada": "Fern", "Bo": "Gorse"}
