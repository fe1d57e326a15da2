"""The declaration of the menus problem."""

from solvers.core.problem import Problem
from solvers.menus.audit import METRICS, audit
from solvers.menus.generate import generate
from solvers.menus.instance import Platform
from solvers.menus.read import (
    MENUS,
    SETTINGS,
    SUPPLIERS,
    menu_rows,
    read_menus,
    read_platform,
    write_platform,
)

PROBLEM: Problem = Problem(
    id="menus",
    title="Menus",
    package="solvers.menus",
    roles=(SUPPLIERS, SETTINGS),
    read=read_platform,
    write=write_platform,
    generate=generate,
    describe=Platform.describe,
    assignment=MENUS,
    rows=menu_rows,
    read_solution=read_menus,
    audit=audit,
    metrics=METRICS,
    guarantees={
        "no-better-menu": "Given time, no change to one menu adds as much as 0.001 of a match.",
        "beats-same-for-all": "At least as many matches as the longest menu of top scores for all.",
        "most-requests": "No menus lead to more requests.",
        "most-matches": "Given time, no menus have more expected matches.",
    },
    default_algorithm=lambda platform: "best-response",
)
