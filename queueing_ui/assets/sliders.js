// A stepped slider holds the position of its stop, which is all that a screen reader would be told.
if (!window.slidersSpeak) {
  window.slidersSpeak = new MutationObserver(() => {
    for (const slider of document.querySelectorAll("[data-testid=stSlider]")) {
      const value = slider.querySelector("[data-testid=stSliderThumbValue]")?.textContent;
      const thumb = slider.querySelector("input[type=range], [role=slider]");
      if (value && thumb && thumb.getAttribute("aria-valuetext") !== value) thumb.setAttribute("aria-valuetext", value);
    }
  });
  const changes = { subtree: true, childList: true, characterData: true, attributeFilter: ["aria-valuetext"] };
  window.slidersSpeak.observe(document.body, changes);
}
