"""A result as bytes, so that the same answer can be shown again without solving.

The solution is kept whole, as JSON, and audited afresh when it is opened.
"""

import base64
import hashlib
import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from fractions import Fraction
from importlib import import_module
from types import FunctionType
from typing import Any

import numpy as np

from solvers.core.audit import Audit
from solvers.core.parameters import only
from solvers.core.result import Dataset, Result

_KEPT = [f.name for f in fields(Result) if f.name not in ("dataset", "audit", "provisional")]
_COLLECTIONS = {kind.__name__: kind for kind in (tuple, set, frozenset)}


def result_bytes(result: Result) -> bytes:
    content = {name: _encoded(getattr(result, name)) for name in _KEPT}
    content |= {"verdict": result.verdict, "data": _digest(result.dataset)}
    return json.dumps(content, separators=(",", ":")).encode()


def restored_result(dataset: Dataset, data: bytes) -> Result | None:
    """None if it was found for other data, or by a release whose solutions had another shape."""
    try:
        content = json.loads(data)
        if content["data"] != _digest(dataset):
            return None
        kept = {name: _decoded(content[name]) for name in _KEPT}
    except (ValueError, LookupError, TypeError, AttributeError, ImportError):
        return None
    problem = dataset.problem
    if kept["solution"] is None:
        return Result(dataset, audit=Audit(content["verdict"]), **kept)
    settings = only(problem.audit_parameters, kept["parameters"])
    audit = problem.audit(dataset.instance, kept["solution"], **settings)
    return Result(dataset, audit=audit, **kept) if audit.check("valid").holds else None


def _digest(dataset: Dataset) -> str:
    tables = [(table.header, table.rows) for table in dataset.tables()]
    return hashlib.sha256(json.dumps([tables, dataset.settings], default=str).encode()).hexdigest()


def _encoded(value: Any) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, list):
        return list(map(_encoded, value))
    if isinstance(value, np.ndarray):
        return {"array": [value.dtype.str, value.shape, base64.b64encode(value.tobytes()).decode()]}
    if isinstance(value, Fraction):  # In hexadecimal, since Python limits a decimal's digits.
        return {"fraction": [hex(value.numerator), hex(value.denominator)]}
    if isinstance(value, Mapping):
        return {"mapping": [[_encoded(key), _encoded(item)] for key, item in value.items()]}
    if isinstance(value, FunctionType):
        return {"function": _name_of(value)}
    if is_dataclass(value) or hasattr(value, "_fields"):
        names = [f.name for f in fields(value) if f.init] if is_dataclass(value) else value._fields
        own = {name: _encoded(getattr(value, name)) for name in names}
        return {"record": [_name_of(type(value)), own]}
    if type(value) in _COLLECTIONS.values():
        return {type(value).__name__: list(map(_encoded, value))}
    raise TypeError(f"A {type(value).__name__} cannot be saved in a result.")


def _decoded(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_decoded, value))
    if not isinstance(value, dict):
        return value
    ((kind, content),) = value.items()
    if kind == "array":
        return np.frombuffer(base64.b64decode(content[2]), content[0]).reshape(content[1]).copy()
    if kind == "fraction":
        return Fraction(int(content[0], 16), int(content[1], 16))
    if kind == "mapping":
        return {_decoded(key): _decoded(item) for key, item in content}
    if kind == "function":
        return _named(content)
    if kind == "record":
        record = _named(content[0])
        if not (is_dataclass(record) or hasattr(record, "_fields")):
            raise TypeError(f"{content[0]} is no record.")
        return record(**{name: _decoded(item) for name, item in content[1].items()})
    return _COLLECTIONS[kind](map(_decoded, content))


def _name_of(definition: Any) -> str:
    return f"{definition.__module__}.{definition.__qualname__}"


def _named(name: str) -> Any:
    """Only what this package defines, so that a saved result can call on nothing else."""
    module, _, own = name.rpartition(".")
    found = getattr(import_module(module), own) if module.startswith("solvers.") else None
    if _name_of(found) != name:
        raise LookupError(name)
    return found
