// Keeps the keyboard's place. Streamlit drops the focus when it replaces a box, and leaves it outside a panel.
if (!window.focusKeeper) {
  let box = null, panel = null;
  document.addEventListener("focusin", ({ target }) => { box = target.matches("input[type=text]") ? target : null; });
  document.addEventListener("pointerdown", () => { box = null; });
  window.focusKeeper = new MutationObserver(() => {
    if (box && !box.isConnected && document.activeElement === document.body) {
      const label = box.getAttribute("aria-label");
      [...document.querySelectorAll("input[type=text]")].find(each => each.getAttribute("aria-label") === label)?.focus();
    }
    const open = document.querySelector("[data-testid=stPopoverBody]");
    if (open && open !== panel && !open.contains(document.activeElement)) {
      open.tabIndex = -1;
      requestAnimationFrame(() => open.focus({ preventScroll: true }));
    }
    panel = open;
  });
  window.focusKeeper.observe(document.body, { subtree: true, childList: true });
}
