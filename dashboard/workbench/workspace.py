"""Saving a bench as a workspace, and opening one."""

from dashboard.workbench.bench import Bench
from dashboard.workbench.downloads import download
from solvers.tables import SUFFIX, Workspace, is_workspace, read_workspace


def open_workspace(bench: Bench, name: str, data: bytes) -> bool:
    """Whether the file was a workspace. One that cannot be opened leaves the bench as it was."""
    if not is_workspace(name, data):
        return False
    saved = read_workspace(name, data, bench.problem.id)
    if saved.algorithm is not None:
        bench.problem.algorithm(saved.algorithm)
    bench.open(saved.tables, saved.origin or name)
    bench.algorithm, bench.settings = saved.algorithm, dict(saved.settings)
    bench.edits, bench.showing_edits = saved.edits, saved.showing_edits
    return True


def workspace_button(bench: Bench) -> None:
    def make() -> bytes:
        return Workspace(
            bench.problem.id,
            bench.tables,
            bench.origin,
            bench.algorithm,
            bench.settings,
            bench.edits,
            bench.showing_edits,
        ).to_bytes()

    hint = "Your tables, settings and hand edits in one file. Upload it to carry on later."
    download("Save workspace", bench.problem.id + SUFFIX, make, hint)
