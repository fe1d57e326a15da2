"""Holding each sentence of an explanation to the facts."""

import re

# Names as `joined` writes them. The tests' names are one word each.
NAMES = r"\w+(?:(?:, | and )\w+(?: more)?)*"


def numbers(names):
    """The numbers in names such as "a0, a3 and a4"."""
    return [int(number) for number in re.findall(r"[a-z](\d+)", names)]


def are_named(names, expected):
    """Whether the phrase names just these numbers, or some of them "and 2 more"."""
    named, more = numbers(names), re.search(r"(\d+) more$", names)
    count = len(named) + int(more[1] if more else 0)
    return len(set(named)) == len(named) and set(named) <= {*expected} and count == len({*expected})


class Wordings:
    """The sentences that an explanation may use, each with the test of its truth.

    A test takes the case, then the pattern's groups: whole numbers as such, and the rest as text.
    """

    def __init__(self):
        self._tests, self._seen = {}, set()

    def __call__(self, pattern):
        def register(test):
            self._tests[pattern.replace("NAMES", NAMES)] = test
            return test

        return register

    def verify(self, text, case):
        """Fail on a sentence that is false, or that no pattern recognises."""
        assert text.endswith("."), text
        for sentence in text[:-1].split(". "):
            self.verify_clause(sentence, case)
        return True

    def verify_clause(self, clause, case):
        found = [match for each in self._tests if (match := re.fullmatch(each, clause))]
        assert len(found) == 1, f"{len(found)} patterns recognise: {clause}"
        pattern, groups = found[0].re.pattern, found[0].groups()
        values = [int(each) if each and each.isdigit() else each for each in groups]
        assert self._tests[pattern](case, *values), f"False: {clause}\n{case}"
        self._seen.add(pattern)
        return True

    @property
    def unused(self):
        """The patterns that no sentence has matched, and whose tests have so proved nothing."""
        return sorted(self._tests.keys() - self._seen)
