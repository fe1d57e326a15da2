"""Run benchmarks: `python -m benchmarks [NAME...] [--write]`."""

import argparse
import inspect
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from solvers.core import compiling_all

FOLDER = Path(__file__).parent
DOCS = FOLDER.parent / "docs"


def names() -> list[str]:
    modules = (module.name for module in pkgutil.iter_modules([str(FOLDER)]) if not module.ispkg)
    return [
        name for name in modules if "\ndef measure(" in (FOLDER / f"{name}.py").read_text("utf-8")
    ]


def section(name: str) -> str:
    module = import_module(f"benchmarks.{name}")
    title, _, method = (inspect.getdoc(module) or "").partition("\n\n")
    parts = [f"## {title.rstrip('.')}", f"`make bench ONLY={name}`", method]
    with compiling_all():
        return "\n\n".join([*parts, module.measure().markdown()]) + "\n"


def write(name: str, text: str) -> None:
    """Replace this benchmark's section of its page, or add it."""
    page = DOCS / ("papers.md" if name.startswith("paper_") else "benchmarks.md")
    parts = re.split(r"\n(?=## )", page.read_text("utf-8"))
    own = next((i for i, part in enumerate(parts) if f"ONLY={name}`" in part), len(parts))
    parts[own : own + 1] = [text]
    page.write_text("\n".join(parts), "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("names", nargs="*", help=f"Some of: {', '.join(names())}.")
    parser.add_argument("--write", action="store_true", help="Also update the pages in docs.")
    arguments = parser.parse_args()
    name, *others = arguments.names or names()
    if others:
        # A process each, since a child's peak memory counts that of the process that started it.
        for each in (name, *others):
            flags = ["--write"] if arguments.write else []
            subprocess.run([sys.executable, "-m", "benchmarks", each, *flags], check=True)
        return
    text = section(name)
    print(text, flush=True)
    if arguments.write:
        write(name, text)


if __name__ == "__main__":
    main()
