// Keeps the keyboard's place. Streamlit drops the focus when it replaces a box, or takes away a
// question that was answered, and leaves it outside a panel.
if (!window.focusKeeper) {
  /** @type {Element | null} */
  let box = null;
  /** @type {Element | null} */
  let partOfAQuestion = null;
  /** @type {HTMLElement | null} */
  let panel = null;
  document.addEventListener("focusin", ({ target }) => {
    box = target instanceof Element && target.matches("input[type=text]") ? target : null;
    partOfAQuestion = target instanceof Element && target.closest(".st-key-live-buttons, [role=dialog]") ? target : null;
  });
  document.addEventListener("pointerdown", () => (box = null));
  window.focusKeeper = new MutationObserver(() => {
    if (box && !box.isConnected && document.activeElement === document.body) {
      const label = box.getAttribute("aria-label");
      const boxes = [...document.querySelectorAll("input")].filter(each => each.type === "text");
      boxes.find(each => each.getAttribute("aria-label") === label)?.focus();
    }
    if (partOfAQuestion && !partOfAQuestion.isConnected && document.activeElement === document.body) {
      /** @type {HTMLElement | null} The next question, if there is one, is a Tab away from it. */
      const answer = document.querySelector(".st-key-answer");
      answer?.focus({ preventScroll: true });
    }
    /** @type {HTMLElement | null} */
    const open = document.querySelector("[data-testid=stPopoverBody]");
    if (open && open !== panel && !open.contains(document.activeElement)) {
      open.tabIndex = -1;
      requestAnimationFrame(() => open.focus({ preventScroll: true }));
    }
    panel = open;
  });
  window.focusKeeper.observe(document.body, { subtree: true, childList: true });
}
