"""Scales that a question states in a sentence, and answers that are typed as one."""

import pytest

from tests.reading.files import one_sided, rota, text_of


def grid(question, *cells):
    header = ["Name", *(f"{question} [{place}]" for place in ("Kelp", "Moss", "Reed"))]
    return one_sided(text_of([header, ["Oda", *cells], ["Pim", *reversed(cells)]]))


@pytest.mark.parametrize(
    ("question", "best"),
    [
        ("Rate 1-5 (1 excellent, 5 poor)", "Kelp"),
        ("Rate them (1 poco - 5 molto)", "Reed"),
        ("Rate them (5 = can't wait)", "Reed"),
        ("Low score = want it most", "Kelp"),
        ("The bigger the number, the more you want it", "Reed"),
        ("Je kleiner die Zahl, desto lieber", "Kelp"),
        ("Plus la note est élevée, plus vous le souhaitez", "Reed"),
        ("Pon un 1 al que más te guste", "Kelp"),
        ("Geef je favoriet 5 punten", "Reed"),
        ("Notez de 1 (pas du tout) à 4 (beaucoup)", "Reed"),
        ("Your score [1 = no interest; 5 = very high interest]", "Reed"),
        ("Order the sessions 1-5 (we try your number 1 first)", "Kelp"),
    ],
)
def test_the_stated_end_is_best(question, best):
    outcome = grid(question, 1, 2, 4)
    assert (outcome.lists()["Oda"].split(" > ")[0], outcome.open_questions) == (best, [])


def test_a_scale_with_two_bad_ends_is_asked_about():
    assert grid(
        "How much would you mind? (1 = not at all, 5 = I'd hate it)", 1, 2, 4
    ).open_questions


def test_what_a_header_says_outweighs_its_name():
    outcome = one_sided("Student,Project,Score (lower is better)\nOda,Kelp,9\nOda,Moss,1")
    assert outcome.lists() == {"Oda": "Moss > Kelp"}


def test_zero_is_neutral_on_a_scale_that_runs_through_it():
    outcome = grid("From -3 (hate it) to 3 (love it)", -2, 0, 3)
    assert (outcome.lists()["Oda"], outcome.open_questions) == ("Reed > Moss", [])


@pytest.mark.parametrize(
    ("words", "listed"),
    [
        (("Yes, gladly", "Yes, if needed", "No, not at all"), "Kelp > Moss"),
        (("Top choice", "Happy to", "If I have to"), "Kelp > Moss > Reed"),
        (("Y", "M", "N"), "Kelp > Moss"),
        (("Mucho", "Bastante", "Poco"), "Kelp > Moss > Reed"),
        (("Perfect fit", "Weak fit", "Not eligible"), "Kelp > Moss"),
    ],
)
def test_scales_of_words(words, listed):
    assert grid("Which?", *words).lists()["Oda"] == listed


@pytest.mark.parametrize("header", ["Available", "Unavailable"])
@pytest.mark.parametrize(
    ("typed", "days"),
    [
        ("I can do Mondays and Fridays", "Mo Fr"),
        ("Can't do Thursdays, otherwise fine", "Mo Tu We Fr"),
        ("Monday yes, Tuesday no, Wednesday yes", "Mo We"),
        ("I work from home on Fridays, any other day is OK", "Mo Tu We Th"),
        ("los lunes no puedo, el resto sí", "Tu We Th Fr"),
    ],
)
def test_a_statement_means_the_same_whichever_way_it_was_asked(header, typed, days):
    other = "Mon-Fri" if header == "Available" else ""
    outcome = rota(text_of([["Name", "Days", header], ["Oda", 1, typed], ["Pim", 1, other]]))
    assert outcome.days()["Oda"] == f"1: {days}"


@pytest.mark.parametrize(
    ("typed", "days"),
    [
        ("só sexta-feira", "Fr"),
        ("seg, qua, sex", "Mo We Fr"),
        ("ich kann Mo und Do", "Mo Th"),
        ("so we can do Mon", "Mo"),
    ],
)
def test_short_words_that_are_days_in_some_language(typed, days):
    assert (
        rota(text_of([["Name", "Days", "Available"], ["Oda", 1, typed]])).days()["Oda"]
        == f"1: {days}"
    )


@pytest.mark.parametrize(
    "typed",
    ["Montag, Dienstag nicht", "I teach on Monday", "Monday is not not fine", "I'm off Mon, Tue"],
)
def test_a_sentence_that_could_mean_either_is_refused(typed):
    assert (
        rota(text_of([["Name", "Available"], ["Oda", typed], ["Pim", "Mon-Fri"]])).dataset is None
    )


@pytest.mark.parametrize(
    "typed", ["un par de días", "I'd like to come in two days", "2 out of 5", "duas vezes", "x2"]
)
def test_counts(typed):
    assert rota(f"Name,Days,Available\nOda,{typed},Mon-Wed").days() == {"Oda": "2: Mo Tu We"}


def test_a_remark_that_blocks_the_reading_is_asked_about():
    people = "Name,Unavailable\nOda,ask me later\nPim,Mon"
    assert rota(people).open_questions[0] == 'Which days does "ask me later" stand for?'
    assert rota(people, words="ask me later=0").days()["Oda"] == "5: Mo Tu We Th Fr"
    files = "Name,Choice 1,Choice 2\nOda,Kelp,ask my mum", "name\nKelp\nMoss"
    assert one_sided(*files).open_questions[0] == 'What is "ask my mum"?'
    assert one_sided(*files, words="ask my mum=3").lists() == {"Oda": "Kelp > Moss"}


def test_a_remark_with_a_capital_in_it_is_asked_about():
    text = "Name,Choice 1,Choice 2\nOda,Kelp,will tell you on Friday\nPim,Moss,Kelp"
    assert one_sided(text).open_questions == ['What is "will tell you on Friday"?']
