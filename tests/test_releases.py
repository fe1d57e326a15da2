from tests.support import ROOT
from tests.support.surface import surface


def test_all_that_a_release_offered_is_still_there():
    files = (ROOT / "tests" / "fixtures").glob("surface-*.txt")
    offered = {line for file in files for line in file.read_text("utf-8").splitlines()}
    assert len(offered) > 100
    assert sorted(offered - set(surface())) == []
