"""An experiment: what to generate, what to run on it, and the TOML file that says so."""

import hashlib
import json
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cache, cached_property
from itertools import product
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from solvers.catalog import find_problem
from solvers.core.errors import Fault, InputError, nearest, unknown_choice
from solvers.core.parameters import Option, Parameter, only
from solvers.core.problem import Problem
from solvers.core.run import DEFAULT_TIME_LIMIT, SEED, TIME_LIMIT
from solvers.experiments.cells import for_reader
from solvers.experiments.measures import measures_of

MOST_CELLS = 200_000
MOST_SWEPT = 3
REPLICATES = Parameter(
    "replicates",
    int,
    10,
    Option("Cases at each setting", "More of them narrow the bands.", 1, MOST_CELLS),
)
_PRESETS = Path(__file__).parent / "presets"
_SHAPES: dict[str, tuple[Any, str]] = {
    **dict.fromkeys(("problem", "title", "about"), (str, "text in quotes")),
    **dict.fromkeys(("algorithms", "measures"), (list | tuple, 'a list, such as ["a", "b"]')),
    **dict.fromkeys(("fixed", "sweep"), (Mapping, "a table of settings")),
}


class Cell(NamedTuple):
    """One generated instance. Both numbers count from 1."""

    point: int
    replicate: int


@dataclass(frozen=True)
class Experiment:
    """Every combination of the values in `sweep` is a point, with `replicates` cells.

    A parameter goes to whichever take it: the generator or the reader, the algorithms, the audit.
    `measures` are those to show first. `Experiment.of` checks all this; the constructor does not.
    """

    problem: str
    algorithms: tuple[str, ...]
    title: str = ""
    about: str = ""
    measures: tuple[str, ...] = ()
    replicates: int = REPLICATES.default
    seed: int = 0
    time_limit: float = DEFAULT_TIME_LIMIT
    fixed: Mapping[str, Any] = field(default_factory=dict)
    sweep: Mapping[str, Sequence[Any]] = field(default_factory=dict)

    @classmethod
    def of(cls, **given: Any) -> "Experiment":
        """Raises InputError with every fault that was found."""
        _check_shapes(given)
        problem, faults = find_problem(given["problem"]), list[Fault]()

        def attempt(work: Any, *arguments: Any) -> Any:
            try:
                return work(*arguments)
            except InputError as error:
                faults.extend(error.faults)

        ids = tuple(dict.fromkeys(map(str, given["algorithms"])))
        known = [id for id in ids if attempt(problem.algorithm, id)]
        if faults:
            raise InputError(*faults)
        taken = parameters_for(problem, known)
        values: dict[str, Any] = given | {"algorithms": ids}
        values["measures"] = tuple(given.get("measures", ()))
        for parameter in (REPLICATES, SEED, TIME_LIMIT):
            values[parameter.name] = attempt(
                parameter.parse, given.get(parameter.name, parameter.default)
            )
        values["fixed"] = {
            n: attempt(_value, taken, n, v) for n, v in given.get("fixed", {}).items()
        }
        values["sweep"] = {
            n: attempt(_values, taken, n, v) for n, v in given.get("sweep", {}).items()
        }
        for measure in values["measures"]:
            attempt(_check_measure, problem, str(measure))
        if faults:
            raise InputError(*faults)
        return cls(**values)._within_limits()

    @classmethod
    def from_toml(cls, data: bytes, file: str) -> "Experiment":
        try:
            return cls.of(**tomllib.loads(data.decode("utf-8-sig")))
        except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
            raise InputError(Fault(f"This is not a TOML file. {error}.", file)) from error
        except InputError as error:
            raise InputError(*(replace(f, file=file) for f in error.faults)) from error

    def changed(self, **changes: Any) -> "Experiment":
        return Experiment.of(**asdict(self) | changes)

    def to_toml(self) -> str:
        return tomli_w.dumps({key: v for key, v in asdict(self).items() if v not in ("", (), {})})

    @property
    def declared(self) -> Problem[Any, Any]:
        return find_problem(self.problem)

    @cached_property
    def points(self) -> list[dict[str, Any]]:
        """The swept values at each point; the first parameter changes slowest."""
        return [dict(zip(self.sweep, each, strict=True)) for each in product(*self.sweep.values())]

    @property
    def cell_count(self) -> int:
        return self.replicates * prod(map(len, self.sweep.values()))

    def cells(self) -> Iterator[Cell]:
        """One replicate of every point at a time, so that a partial run shows the whole sweep."""
        for replicate in range(1, self.replicates + 1):
            yield from (Cell(point, replicate) for point in range(1, len(self.points) + 1))

    def settings(self, cell: Cell) -> dict[str, Any]:
        return {**self.fixed, **self.points[cell.point - 1]}

    def seed_of(self, cell: Cell) -> int:
        """Points that the generator cannot tell apart share their instances."""
        swept = only(self.declared.generator_parameters, self.points[cell.point - 1])
        return int(_digest([self.seed, swept, cell.replicate])[:8], 16)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for experiments that give the same rows, so one may add replicates to another."""
        what = [self.problem, self.algorithms, self.fixed, list(self.sweep.items())]
        return "x" + _digest([*what, self.seed, float(self.time_limit)])[:11]

    def _within_limits(self) -> "Experiment":
        if both := [name for name in self.sweep if name in self.fixed]:
            raise InputError(f"The setting {both[0]} cannot be both fixed and swept.")
        if len(self.sweep) > MOST_SWEPT:
            raise InputError(f"At most {MOST_SWEPT} settings can be swept.")
        if self.cell_count > MOST_CELLS:
            raise InputError(f"That makes {self.cell_count:,} cases; the limit is {MOST_CELLS:,}.")
        return self


def parameters_for(problem: Problem[Any, Any], algorithms: Sequence[str]) -> list[Parameter]:
    """What an experiment with these algorithms may fix or sweep. A name may come twice."""
    own = [parameter for id in algorithms for parameter in problem.algorithm(id).parameters]
    return [*problem.generator_parameters, *for_reader(problem), *own, *problem.audit_parameters]


def suggested_values(parameter: Parameter) -> list[Any]:
    """A few values to begin a sweep with."""
    low, high = parameter.option.minimum, parameter.option.maximum
    if parameter.choices or parameter.kind is bool:
        return list(parameter.choices or (False, True))
    if parameter.kind is str:
        return [parameter.default] if parameter.default else []
    if low is not None and high is not None and high - low <= 5:
        values = [low + (high - low) * step / 4 for step in range(5)]
    else:
        values = [(parameter.default or 4) * factor for factor in (0.5, 1, 1.5, 2)]
    kept = [v for v in values if (low is None or v >= low) and (high is None or v <= high)]
    return list(
        dict.fromkeys(parameter.kind(round(value, 6)) for value in kept or [low or high or 0])
    )


@cache
def presets() -> dict[str, str]:
    """The title of each preset, by its id. Imports no problem."""
    paths = sorted(_PRESETS.glob("*.toml"))
    return {path.stem: tomllib.loads(path.read_text("utf-8"))["title"] for path in paths}


def find_experiment(name: str) -> Experiment:
    """The experiment in this file, or else the preset with this id."""
    path = Path(name)
    if not path.is_file():
        if name not in presets():
            raise unknown_choice("file or preset", name, presets())
        path = _PRESETS / f"{name}.toml"
    return Experiment.from_toml(path.read_bytes(), path.name)


def _check_shapes(given: Mapping[str, Any]) -> None:
    keys = [each.name for each in fields(Experiment)]
    faults = [
        Fault(
            f'There is no key "{key}". Settings go under [fixed] or [sweep].',
            suggestion=nearest(key, keys),
        )
        for key in given
        if key not in keys
    ]
    faults += [
        Fault(f'"{key}" must be {wording}.')
        for key, (shape, wording) in _SHAPES.items()
        if key in given and not isinstance(given[key], shape)
    ]
    faults += [Fault(f"The experiment names no {key}.") for key in keys[:2] if not given.get(key)]
    if faults:
        raise InputError(*faults)


def _check_measure(problem: Problem[Any, Any], id: str) -> None:
    known = [metric.id for metric in measures_of(problem)]
    if id not in known:
        raise unknown_choice("measure", id, known)


def _value(taken: Sequence[Parameter], name: str, value: Any) -> Any:
    """The value as the first taker reads it, once every taker has accepted it."""
    if isinstance(value, list | tuple | Mapping) or value in (None, ""):
        raise InputError(f"The setting {name} needs a number, a word, true or false.")
    parsed = [parameter.parse(value) for parameter in taken if parameter.name == name]
    if not parsed:
        raise unknown_choice("setting", name, dict.fromkeys(each.name for each in taken))
    return parsed[0]


def _values(taken: Sequence[Parameter], name: str, values: Any) -> tuple[Any, ...]:
    if not isinstance(values, list | tuple) or not values:
        raise InputError(f"The swept setting {name} needs a list of values.")
    return tuple(dict.fromkeys(_value(taken, name, value) for value in values))


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
