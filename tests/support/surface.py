"""What a program can rely on, as a flat list. Run on a release, it writes that release's fixture:

PYTHONPATH=THAT_RELEASE python tests/support/surface.py > tests/fixtures/surface-VERSION.txt
"""

import inspect
from dataclasses import fields, is_dataclass

import typer

import solvers
from dashboard.cli import app
from dashboard.directory import ENTRIES
from solvers.catalog import PROBLEM_IDS, find_problem


def python_api():
    for name in solvers.__all__:
        value = getattr(solvers, name)
        members = {name: value}
        if inspect.isclass(value):
            members = {f"{name}.{own}": v for own, v in vars(value).items() if own[0] != "_"}
            members |= (
                {f"{name}.{f.name}": None for f in fields(value)} if is_dataclass(value) else {}
            )
        for title, member in members.items():
            yield f"python {title}"
            parameters = inspect.signature(member).parameters if inspect.isfunction(member) else {}
            for at, each in enumerate(parameters.values()):
                position = f" at {at}" * (each.kind is each.POSITIONAL_OR_KEYWORD)
                yield f"python {title} takes {each.name}{position}"


def flags(command, title="matchboard"):
    yield from (f"{title} {flag}" for p in command.params for flag in p.opts + p.secondary_opts)
    for name, own in getattr(command, "commands", {}).items():
        yield from flags(own, f"{title} {name}")


def of_problem(id):
    problem = find_problem(id)
    groups = {f"algorithm {each.id}": each.parameters for each in problem.algorithms.values()}
    groups |= {"load": problem.reader_parameters, "generate": problem.generator_parameters}
    for title, parameters in (*groups.items(), ("audit", problem.audit_parameters)):
        yield f"{id} {title}"
        for each in parameters:
            yield f"{id} {title} takes {each.name}"
            yield from (f"{id} {title} takes {each.name}={choice}" for choice in each.choices)
    yield from (f"{id} table {r.name} {c.name}" for r in problem.roles for c in r.columns)
    printed = solvers.solve(solvers.generate(id), time_limit=2).to_dict()
    yield from (f"{id} json {key}" for key in printed)
    yield from (f"{id} json metric {key}" for key in printed["metrics"])
    yield from (f"{id} json check {check['id']}" for check in printed["checks"])
    yield from (f"{id} json row {key}" for row in printed["assignment"][:1] for key in row)


def surface():
    pages = (f"page /{id}" for id in ENTRIES)
    problems = (line for id in PROBLEM_IDS for line in of_problem(id))
    return [*python_api(), *flags(typer.main.get_command(app)), *pages, *problems]


if __name__ == "__main__":
    print(*dict.fromkeys(surface()), sep="\n")
