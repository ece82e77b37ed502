"""The figures by which options are compared, as a topic declares them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from queueing_ui.kit.blocks import Ask, Block, Figure, Premise
from queueing_ui.kit.forms import Button, Form, next_step
from queueing_ui.kit.levers import Lever, Term
from queueing_ui.kit.workspace import sections_of

CHOICE, CASE = "choice", "case"
ON_OTHER_TERMS = "is not priced on the same terms"  # a fault
Terms = Mapping[str, str]  # the text of each term, by name
Said = tuple[tuple[str, str], ...]  # the name of each lever or term, and its text


@dataclass(frozen=True, eq=False, kw_only=True)
class Standing:
    """How Today or one option does. The `price` and the `service` are among its `figures`. The price is its
    cost or, where nothing is priced, whatever stands for that.

    A `fault` is why it will not do, as "misses the target". One that `shuts_out` more customers than Today is
    never called the best. The `steps` add up to its price.
    `headroom` is the share by which demand can rise before it misses the target.
    `target` is what that is called, and is empty if there is none. A `question` may be open about it.
    Today's `premises` are listed where the yardstick's background has none.
    """

    figures: Sequence[Figure]
    price: Figure
    service: Figure | None = None
    fault: str = ""
    is_judged: bool = True  # if not, the fault says what is still to be given
    remarks: Sequence[str] = ()
    proviso: str = ""  # a remark that the verdict must not be read without
    target: str = "the target"
    prices_the_service: bool = False
    shuts_out: bool = False
    steps: Mapping[str, float] = field(default_factory=dict)
    headroom: Callable[[], float | None] = lambda: None
    question: str = ""
    premises: Sequence[Premise] = ()
    case: Any = None


class Preset(NamedTuple):
    """A usual option, with the names of the changes to fill in."""

    name: str
    changes: tuple[str, ...]
    role: str = ""


class Background(NamedTuple):
    """What is said of Today, whatever the options. `pays_for` is a sentence on what a cost covers.
    A `proviso` goes before the verdict."""

    pays_for: str = ""
    premises: Sequence[Premise] = ()
    warnings: Sequence[str] = ()
    asks: Sequence[Ask] = ()
    is_example: bool = False
    proviso: str = ""


class Extras(NamedTuple):
    """What a yardstick adds to the answer."""

    details: Mapping[str, Callable[[], Sequence[Block]]] = {}
    check: Callable[[], Sequence[Block]] | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Yardstick:
    """`standing` is handed Today's inputs, an option's, and the option's terms. For Today the first two are
    the same. It judges its own options, and those of the yardsticks that it `also_judges`.

    The `usual` changes are made in their order, and before any other. The inputs that are `offered` besides
    are paths, or whole sections. The `aims` are the paths that set the target. `trade` says what an option's
    customers meet, against Today's. Options are `suggested` until the user has some. It cannot judge one that
    changes a path which it `leaves_out`.
    """

    name: str
    title: str
    inputs: type[Any]
    standing: Callable[[Any, Any, Terms], Standing]
    also_judges: Collection[str] = ()
    usual: Sequence[Lever] = ()
    terms: Sequence[Term] = ()
    offered: Sequence[str] = ()
    aims: Collection[str] = ()
    leaves_out: Collection[str] = ()
    presets: Sequence[Preset] = ()
    suggested: Callable[[Any], Mapping[str, Said]] = lambda _: {}
    sidebar: Form = ()
    background: Callable[[Any], Background] = lambda _: Background()
    trade: Callable[[Any, Standing, Standing], str] = lambda _inputs, _today, _option: ""
    extras: Callable[[Any, Mapping[str, Standing]], Extras] = lambda _inputs, _standings: Extras()
    is_worked_on: Callable[[Any], object] = lambda _: False
    is_quick: bool = False

    def reads(self, path: str) -> bool:
        return path.partition(".")[0] in sections_of(self.inputs)

    def judges(self, yardstick: str) -> bool:
        return yardstick == self.name or yardstick in self.also_judges


def comparing_by(label: str, yardstick: str) -> Button:
    """A last step, to Compare."""
    return next_step(label, "compare", lambda now: now.assuming("compare", showing=yardstick))


def by_its_own(standing: Callable[[Any], Standing]) -> Callable[[Any, Any, Terms], Standing]:
    """For figures that need nothing of Today's."""
    return lambda _today, inputs, _terms: standing(inputs)
