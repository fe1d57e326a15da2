// Streamlit closes an open list on any scroll. But when a result lands higher up the page, the
// browser scrolls only to keep everything where it was. Such a scroll is kept from Streamlit.
if (!window.keepsListsOpen) {
  window.keepsListsOpen = true;
  let usedAt = NaN;
  for (const use of ["pointerdown", "keydown", "input"]) {
    addEventListener(use, ({ target }) => {
      const box = target.closest?.(".stSelectbox, .stMultiSelect");
      if (box) usedAt = box.getBoundingClientRect().top;
    }, true);
  }
  addEventListener("scroll", (event) => {
    const open = event.target.querySelector?.("[role=combobox][aria-expanded=true]");
    const box = open?.closest(".stSelectbox, .stMultiSelect");
    if (box && 2 > Math.abs(box.getBoundingClientRect().top - usedAt)) {
      event.stopImmediatePropagation();
    }
  }, true);
}
