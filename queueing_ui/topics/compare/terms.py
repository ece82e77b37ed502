"""The changes of an option that are no input of any page."""

from queueing_core.base import limits
from queueing_ui.kit.levers import Term, is_signed
from queueing_ui.kit.numbers import counted, money, percent
from queueing_ui.kit.spec import LARGEST, Spec
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import Terms

AS_NEEDED = "as needed"
HEADCOUNT = Spec(
    "People",
    f"So many are employed, and the service follows: 18, or -2 against Today, or {AS_NEEDED}.",
    "whole",
    low=1,
    high=limits.MAX_COUNT,
    blank=AS_NEEDED,
)
_MOVED = Spec(
    "Share who come back",
    "Of those whom the hours shut out, the share who come in the next open hours. The rest are lost.",
    "share",
    plausible=(0.02, 1),
)
_OUTSOURCE = Spec(
    "Price for each sent out",
    "The people stay as they are, and the fewest customers are sent out that let the target hold.",
    is_price=True,
)
_ANY_HEADCOUNT = limits.MAX_COUNT // 100  # to try a change on, before Today's is known


def headcount(text: str, today: int) -> int | None:
    """None is as many as are needed."""
    changed = HEADCOUNT.read_change(text, today)
    return HEADCOUNT.read(text) if changed is None else int(changed)


def _people_in_words(_: Workspace, text: str) -> str:
    people = headcount(text, _ANY_HEADCOUNT)
    if people is None:
        return "as many people as are needed"
    if not is_signed(text):
        return counted(people, "person", "people")
    more = people - _ANY_HEADCOUNT
    if text.strip().endswith("%"):
        return f"{percent(abs(more) / _ANY_HEADCOUNT, 3)} {'more' if more > 0 else 'fewer'} people"
    if more > 0:
        return counted(more, "more person", "more people")
    return counted(-more, "person fewer", "fewer people") if more else "Today's people"


def _other_cost(period: str, example: str) -> Term:
    spec = Spec(
        f"Other cost {period}", "Such as a licence. A saving has a minus sign.", low=-LARGEST, is_price=True
    )

    def words(workspace: Workspace, text: str) -> str:
        return f"{money(spec.read(text), workspace.costs.currency)} {period} in other costs"

    return Term("other_cost", spec, example, words)


PEOPLE = Term("people", HEADCOUNT, "-2", _people_in_words)
MOVED = Term(
    "moved", _MOVED, "50%", lambda _, text: f"{percent(_MOVED.read(text), 3)} of those shut out come back"
)
OUTSOURCE = Term(
    "outsource",
    _OUTSOURCE,
    "4.50",
    lambda now, text: f"overflow sent out at {money(_OUTSOURCE.read(text), now.costs.currency)} each",
)
OTHER_COST_A_YEAR = _other_cost("a year", "12,000")
OTHER_COST_AN_HOUR = _other_cost("an hour", "5")


def number_in(terms: Terms, term: Term) -> float:
    """0 unless it is given."""
    return float(term.spec.read(terms[term.name])) if term.name in terms else 0.0
