"""Headers and cells that no rule knows, and that are read by their likeness to the examples."""

import zlib

import numpy as np
import pytest

from solvers.tables.wording import likeness
from solvers.tables.wording.learn import examples, learn
from solvers.tables.wording.likeness import Topic, worded_like
from tests.reading.files import one_sided, read_files, rota

PLACES = "name\nKelp\nMoss\nReed"


def noted(outcome, text):
    return f'Going by its wording, "{text}"' in outcome.warnings and not outcome.open_questions


@pytest.mark.parametrize("topic", Topic)
def test_the_weights_are_those_of_the_examples(topic):
    keys, weights = learn(examples(topic))
    with np.load(likeness.WEIGHTS) as saved:
        assert np.array_equal(keys, saved[f"{topic.name} keys"])
        assert np.abs(weights - saved[topic.name]).max() <= 1


@pytest.mark.parametrize("topic", Topic)
def test_it_is_seldom_sure_and_wrong_about_examples_that_it_has_not_seen(topic, monkeypatch):
    def is_held_back(text):
        return zlib.crc32(text.lower().encode()) % 5 == 0

    every = examples(topic)
    model = learn({m: [t for t in own if not is_held_back(t)] for m, own in every.items()})
    monkeypatch.setattr(likeness, "_model", lambda _: model)
    monkeypatch.setattr(likeness, "_weighed", likeness._weighed.__wrapped__)
    unseen = [(t, meaning) for meaning, own in every.items() for t in own if is_held_back(t)]
    found = [(worded_like(text, topic), meaning) for text, meaning in unseen]
    sure = [taken == meaning for taken, meaning in found if taken]
    print(topic, len(unseen), len(sure), sure.count(False))
    assert len(sure) > len(unseen) / 5
    assert sure.count(False) < len(sure) / 15


def test_nothing_is_sure_of_a_text_with_an_unknown_word():
    assert worded_like("Pair with", Topic.LIST) == "wanted"
    assert worded_like("Pair zxqv with", Topic.LIST) is None
    assert worded_like("第1希望", Topic.LIST) is worded_like("", Topic.LIST) is None


@pytest.mark.parametrize("places", [PLACES, None])
def test_what_to_avoid(places):
    outcome = one_sided("Name,Choice 1,Barred from\nOda,Kelp,Moss\nPim,Moss,Kelp", places)
    assert "Moss" not in outcome.lists()["Oda"]
    assert noted(outcome, "Barred from")


def test_a_column_of_other_things_is_no_list_whatever_its_wording():
    outcome = one_sided("Name,Choice 1,Barred from\nOda,Kelp,The pub\nPim,Moss,The pool")
    assert outcome.survey.places == ("Kelp", "Moss")


def test_a_wish():
    outcome = read_files("roommates", {"people.csv": "Name,Room with\nOda,Pim\nPim,Oda"})
    assert outcome.lists() == {"Oda": "Pim", "Pim": "Oda"}
    assert noted(outcome, "Room with")


def test_wording_never_overrules_a_rule_but_raises_a_question():
    outcome = one_sided("Name,Most dreaded chore\nOda,Kelp\nPim,Moss", PLACES)
    assert outcome.open_questions == ['What is listed under "Most dreaded chore"?']


@pytest.mark.parametrize(
    ("title", "days"), [("Unavail.", "1: We Th Fr"), ("Feasible days", "1: Mo Tu")]
)
def test_days(title, days):
    outcome = rota(f"Name,Days,{title}\nOda,1,Mon;Tue")
    assert outcome.days() == {"Oda": days}
    assert noted(outcome, title)


def test_favourite_days_beside_possible_ones():
    outcome = rota("Name,Available,Días favoritos\nOda,Mon;Tue,Tue")
    assert outcome.survey.ratings.tolist() == [[4, 5]]


def test_numbers_that_overrule_a_default():
    seats = one_sided("Name,Choice 1\nOda,Kelp", "Project,Credits,Obergrenze\nKelp,5,3")
    assert seats.capacities() == {"Kelp": 3}
    assert noted(seats, "Obergrenze")
    days = rota("Name,Locker,Shifts/wk,Available\nOda,3,1,Mon;Tue")
    assert days.days() == {"Oda": "1: Mo Tu"}
    assert noted(days, "Shifts/wk")
    assert rota("Name,Locker,Available\nOda,1,Mon;Tue").open_questions == []


def test_what_was_read_by_its_wording_can_be_corrected():
    files = "Name,Choice 1\nOda,Kelp", "Project,Obergrenze\nKelp,3"
    (question,) = [q for q in one_sided(*files).reading.questions if "Obergrenze" in q.text]
    setting = question.setting(question.replies[1]).strip('"')
    assert one_sided(*files, columns=setting).capacities() == {"Kelp": 1}


@pytest.mark.parametrize(
    ("title", "order"), [("Suitability", "Moss > Kelp"), ("Reistijd", "Kelp > Moss")]
)
def test_which_end_is_best(title, order):
    outcome = one_sided(f"Student,Project,{title}\nOda,Kelp,4\nOda,Moss,15\nPim,Kelp,7")
    assert outcome.lists()["Oda"] == order
    assert noted(outcome, title)


@pytest.mark.parametrize("places", [PLACES, None])
@pytest.mark.parametrize(
    ("typed", "listed"), [("Wherever you need me", "Kelp > Moss = Reed"), ("No others", "Kelp")]
)
def test_remarks_in_a_list(places, typed, listed):
    outcome = one_sided(f"Name,Choice 1,Choice 2\nOda,Kelp,{typed}\nPim,Moss,Reed", places)
    assert (outcome.lists()["Oda"], outcome.open_questions) == (listed, [])


def test_a_remark_that_a_list_goes_on_after_is_a_name():
    outcome = one_sided("Name,Choice 1,Choice 2\nOda,No Others,Kelp\nPim,Kelp,No Others")
    assert outcome.lists()["Pim"] == "Kelp > No Others"


def test_one_word_that_could_be_a_place_stays_one():
    outcome = one_sided("Name,Choice 1,Choice 2\nOda,Kelp,Flex\nPim,Moss,Kelp")
    assert (outcome.lists()["Oda"], outcome.open_questions) == ("Kelp > Flex", ['What is "Flex"?'])


def test_a_remark_with_a_name_in_it_is_refused():
    outcome = one_sided("Name,Choice 1,Choice 2\nOda,Kelp,Anything except Moss", PLACES)
    assert outcome.dataset is None


def test_a_column_that_seems_to_describe_people_is_asked_about():
    grid = "Name,Geschwister,Kelp,Moss\nOda,2,5,4\nPim,3,2,2"
    assert one_sided(grid, cells="score").open_questions == ['Is "Geschwister" one of the places?']
    assert one_sided(grid, PLACES, cells="score").lists()["Oda"] == "Kelp > Moss"


def test_a_form_without_addresses_names_people_by_their_own_answer():
    text = "Timestamp,Cabin,Choice 1,¿Cómo te llamas?\n2026/03/02 10:10:17,A,Kelp,Oda"
    assert one_sided(text + "\n2026/03/02 10:11:19,A,Moss,Pim").survey.applicants == ("Oda", "Pim")
