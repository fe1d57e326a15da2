"""Many cells split into pieces, each piece numbered by its text."""

from collections.abc import Callable, Sequence
from itertools import chain, repeat

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.tables.names import distinct

# From here on Arrow saves more time than importing it takes.
_CHARACTERS_FOR_ARROW = 1_500_000


def numbered_pieces(
    cells: Sequence[str], split: Callable[[str], Sequence[str] | None], mark: str
) -> tuple[list[str], Ints, Ints]:
    """The different pieces as they first appear, the number of each in turn, and each cell's count.

    Where `split` gives None, the cell divides at every `mark`.
    """
    pieces = list(map(split, cells))
    if sum(map(len, cells)) > _CHARACTERS_FOR_ARROW:
        marked = [
            c if own is None else mark.join(own) for c, own in zip(cells, pieces, strict=True)
        ]
        if all(marked[at].split(mark) == own for at, own in enumerate(pieces) if own is not None):
            return _by_arrow(marked, mark)
    divided = list(map(pieces_of, cells, pieces, repeat(mark)))
    return *distinct(chain.from_iterable(divided)), ints(list(map(len, divided)))


def pieces_of(cell: str, own: Sequence[str] | None, mark: str) -> Sequence[str]:
    return cell.split(mark) if own is None else own


def _by_arrow(cells: list[str], mark: str) -> tuple[list[str], Ints, Ints]:
    import pyarrow as pa
    from pyarrow.compute import dictionary_encode, split_pattern

    # Through buffers both ways, since Arrow's own conversions import pandas.
    encoded = [cell.encode(errors="surrogatepass") for cell in cells]
    starts = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
    buffers = [None, pa.py_buffer(starts), pa.py_buffer(b"".join(encoded))]
    column = pa.Array.from_buffers(pa.large_binary(), len(cells), buffers)
    pool = pa.system_memory_pool()  # Arrow's own would keep what it frees.
    lists = split_pattern(column, mark, memory_pool=pool)
    numbered = dictionary_encode(lists.values, memory_pool=pool)
    different = [text.decode(errors="surrogatepass") for text in numbered.dictionary.to_pylist()]
    codes = np.frombuffer(numbered.indices.buffers()[1], np.int32, len(numbered))
    firsts = np.frombuffer(lists.buffers()[1], np.int32, len(cells) + 1)
    return different, ints(codes), ints(np.diff(firsts))
