"""What a newcomer meets at 1440 by 900, and where the keyboard is left."""

import re

import pytest

# A slider and its box are two controls. A list's arrow is left out, and so are the buttons of a chart
# or a grid, which with a mouse show only under the pointer.
# Nor do the words count that are drawn in a chart, or that warn of a holiday in some weeks of the year.
_IN_VIEW = r"""() => {
    const isInView = (element, box = element.getBoundingClientRect()) =>
        box.width > 1 && box.top < innerHeight && box.bottom > 0 && box.left < innerWidth
        && element.checkVisibility({checkOpacity: true, checkVisibilityCSS: true});
    const controls = 'button, input, textarea, select, summary, a[href]';
    const uncounted = '[aria-label=Open], .modebar *, [data-testid=stElementToolbar] *';
    const texts = [];
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
        const range = document.createRange(), parent = walker.currentNode.parentElement;
        range.selectNode(walker.currentNode);
        const isLeftOut = parent.closest('svg, [data-testid=stIconMaterial], .live-warning');
        if (isLeftOut || !isInView(parent, range.getBoundingClientRect())) continue;
        texts.push(walker.currentNode.data);
    }
    return {
        controls: [...document.querySelectorAll(`:is(${controls}):not(${uncounted})`)]
            .filter(each => isInView(each)).length,
        text: texts.join(' '),
    };
}"""
_SYMBOLS = re.compile(r"[λμρθ]|\((Wq|W|L|Lq|c|cv|N|K)\)|server-hour")
_FOR_MANAGERS = [
    "staffing",
    "appointments",
    "teams",
    "compare",
    "data",
    "forecast",
    "day",
    "rota",
    "backlog",
    "hiring",
]


@pytest.mark.long
@pytest.mark.parametrize("address", _FOR_MANAGERS)
def test_a_managers_first_screen_is_calm_and_has_no_symbols(visit, address):
    page = visit(f"/{address}").page
    seen = page.evaluate(_IN_VIEW)
    words = [word for word in seen["text"].split() if any(map(str.isalpha, word))]
    assert 20 < seen["controls"] <= 30
    assert 80 < len(words) <= 150
    assert page.get_by_test_id("stExpander").count() <= 4
    assert not _SYMBOLS.search(seen["text"])


@pytest.mark.long
def test_help_and_undo_come_when_they_are_of_use(visit):
    user = visit("/staffing")
    help_icon = user.page.get_by_role("button", name="Help for Shrinkage")
    undo = user.page.get_by_role("button", name="Undo")
    assert not help_icon.is_visible() and not undo.is_visible()
    user.page.get_by_role("textbox", name="Shrinkage").focus()
    assert help_icon.is_visible()
    before = user.answer
    assert user.slide("Arrivals", "ArrowRight", 20).answer != before
    assert undo.is_visible()


@pytest.mark.long
def test_once_a_question_is_answered_the_focus_is_on_the_answer(visit):
    user = visit("/backlog?format=4&backlog.waiting=5000&backlog.arrivals=900")
    user.page.locator(".st-key-live-buttons button").first.press("Enter")
    assert user.settle().page.evaluate("document.activeElement.className") == "st-key-answer"
