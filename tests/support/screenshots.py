"""Take the manual's pictures from the running product. `make docs` runs this."""

import io

from PIL import Image

from tests.support import ROOT, tutorials
from tests.support.browser import Visitor, chromium, serving

PICTURES = ROOT / "docs" / "pictures"
_WALKS = (
    tutorials.lab_head_plans_a_week,
    tutorials.lab_head_plans_a_term,
    tutorials.course_organiser_makes_groups,
    tutorials.analyst_compares_and_checks,
    tutorials.presenter_plays_a_lesson,
)
_WIDTH, _HEIGHT = 1280, 1800
"""The window is tall enough that no picture needs scrolling."""
_MARGIN, _COLOURS = 12, 256


def take(visitor: Visitor, picture: tutorials.Picture) -> None:
    page = visitor.settle().page
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur()")
    page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
    page.wait_for_timeout(1000)  # Charts and grids are drawn after the page has settled.
    first, last = picture.first.bounding_box(), picture.last.bounding_box()
    column = page.get_by_test_id("stMain").get_by_test_id("stVerticalBlock").first.bounding_box()
    assert first and last and column, f"{picture.name}: a part of it is not on the page"
    left, right = column["x"] - _MARGIN, column["x"] + column["width"] + _MARGIN
    top, bottom = first["y"] - _MARGIN, last["y"] + last["height"] + _MARGIN
    assert bottom <= _HEIGHT, f"{picture.name}: it runs off the window"
    if picture.with_side_panel:
        left, top, right = 0, 0, _WIDTH
    image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    image = image.crop((left, top, right, bottom)).quantize(_COLOURS, Image.Quantize.MAXCOVERAGE)
    image.save(PICTURES / f"{picture.name}.png", optimize=True)


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    with serving() as url, chromium() as browser:
        for walk in _WALKS:
            visitor = Visitor(browser, url, _WIDTH, _HEIGHT)
            for picture in walk(visitor):
                take(visitor, picture)
                print(f"docs/pictures/{picture.name}.png")
            visitor.context.close()


if __name__ == "__main__":
    main()
