// Lets a download wait for what was just typed. Streamlit sends a box's text only as the box is left, so a
// press straight after typing would fetch the file from before that text, or one that is already gone.
if (!window.downloadKeeper) {
  const TO_BEGIN_A_RUN = 1500; // milliseconds; a text that is unchanged begins none
  const DOWNLOAD = "[data-testid=stDownloadButton] button";
  const RUN_STATE = "data-test-script-state";
  let isBeingTyped = false;
  let isUnanswered = false;
  /** @type {string | null} The label of the button that was pressed too early. */
  let waiting = null;

  const pressOnceAnswered = () => {
    if (!document.querySelector(`[${RUN_STATE}=notRunning]`)) return;
    const pressed = [...document.querySelectorAll(DOWNLOAD)].find(each => each.textContent === waiting);
    isUnanswered = false;
    waiting = null;
    if (pressed instanceof HTMLElement) pressed.click();
  };

  const onSent = () => {
    if (!isBeingTyped) return;
    isBeingTyped = false;
    isUnanswered = true;
    setTimeout(pressOnceAnswered, TO_BEGIN_A_RUN);
  };

  /** @param {MouseEvent} event */
  const holdBack = event => {
    const button = event.target instanceof Element && event.target.closest(DOWNLOAD);
    if (!button || !isUnanswered) return;
    event.stopPropagation();
    waiting = button.textContent;
  };

  document.addEventListener("input", () => (isBeingTyped = true));
  document.addEventListener("focusout", onSent);
  document.addEventListener("keydown", ({ key }) => key === "Enter" && onSent(), { capture: true });
  document.addEventListener("click", holdBack, { capture: true });
  window.downloadKeeper = new MutationObserver(pressOnceAnswered);
  window.downloadKeeper.observe(document.body, { subtree: true, attributeFilter: [RUN_STATE] });
}
