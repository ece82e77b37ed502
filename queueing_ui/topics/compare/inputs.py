"""The pinned scenarios."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Annotated, Any, NamedTuple, Self, TypeVar

from queueing_core import InputError
from queueing_ui.kit import saved_changes
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.section import Assumed, Section, bare, specs, with_changes
from queueing_ui.kit.spec import Rows, Spec
from queueing_ui.kit.topic import Topic
from queueing_ui.kit.workspace import sections_of
from queueing_ui.topics.line.inputs import Line, Scenario
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.staffing.inputs import WAGE, Prices

MOST_SCENARIOS = 8

Inputs = TypeVar("Inputs", bound=NamedTuple)
NAME = Spec("Name", kind="text", high=80)
_LINE = specs(Line)
_SHARED = (
    "service_seconds",
    "servers",
    "capacity",
    "population",
    "service_cv",
    "arrival_cv",
    "patience_seconds",
)
SCENARIOS = Spec(
    "Scenarios",
    kind="table",
    high=100,
    columns={
        "name": NAME,
        "arrival_rate": _LINE["arrival_rate"],
        "period": replace(_LINE["period"], label="Per"),
        **{name: replace(_LINE[name], blank="1") if name.endswith("cv") else _LINE[name] for name in _SHARED},
        "wage": replace(WAGE, blank="the usual pay"),
        "extra_cost": Spec(
            "Other cost per hour", "Equipment or rent that this option adds.", blank="none", is_price=True
        ),
        "retry_share": replace(_LINE["retry_share"], blank="none"),
        "retry_seconds": _LINE["retry_seconds"],
        "service_shape": replace(_LINE["service_shape"], blank="gamma"),
        "phases": replace(_LINE["phases"], blank="none"),
        "timeout_seconds": _LINE["timeout_seconds"],
    },
)


PLANS = Spec(
    "Pinned plans",
    "Plans of any topic but one line, each with the inputs that were given for it as JSON.",
    "table",
    high=100,
    longest_cell=400_000,
    columns={"topic": Spec("Topic", kind="text"), "name": NAME, "inputs": Spec("Inputs", kind="text")},
)


_NAMES = Spec("Names", kind="table", high=100, columns={"name": Spec("Name", kind="text", high=2000)})


def row_for(name: str, line: Line, **prices: float | None) -> Any:
    shape = line.service_shape
    cells = dict(line) | {
        "capacity": line.room,
        "service_cv": line.service_spread,
        "retry_share": line.retry_share or None,
        "service_shape": shape if shape in ("hyperexponential", "phases") else None,
        "phases": line.phases if shape == "phases" else None,
    }
    return SCENARIOS.write_row(name=name, **cells, **prices)


def _free_name(wanted: str, taken: list[str]) -> str:
    """A name that is taken gets a number."""
    if len(taken) >= MOST_SCENARIOS:
        raise InputError("Scenarios", ..., f"{MOST_SCENARIOS} are pinned already; delete one on Compare")
    name = NAME.read(wanted)
    if name and name not in taken:
        return name
    numbered = (f"{name[:75] or 'Option'} {number}" for number in range(2 if name else 1, 200))
    return next(each for each in numbered if each not in taken)


class Compare(Section):
    is_listed = False

    scenarios: Annotated[Rows, SCENARIOS] = ()
    baseline: Annotated[
        str, replace(NAME, label="Baseline", help="The scenario that changes are measured against.")
    ] = ""

    plans: Annotated[Rows, PLANS] = ()
    showing: Annotated[str, Spec("Compare", "Lines, or the plans of one topic.", "text", high=40)] = "line"
    # Scenarios by name. An example's go when it does. Changes are not shown against an earlier plan's.
    of_the_example: Annotated[Rows, replace(_NAMES, label="The example's scenarios")] = ()
    of_earlier_plans: Annotated[Rows, replace(_NAMES, label="The scenarios of earlier plans")] = ()

    def in_a_new_plan(self) -> "Compare":
        if not self.scenarios:
            return self
        own = [row for row in self.scenarios if (row.name,) not in self.of_the_example]
        names = [(row.name,) for row in own]
        return self.changed(
            scenarios=own or Assumed(()), of_the_example=Assumed(()), of_earlier_plans=Assumed(names)
        )

    def replaced_in(self, other: Self, but: Collection[str] = ()) -> list[str]:
        tables = [name for name in ("scenarios", "plans") if name not in but]
        gone = [
            f"“{row.name}”"
            for name in tables
            for row in getattr(self, name)
            if row not in getattr(other, name)
        ]
        return [f"the {'pin' if len(gone) == 1 else 'pins'} {listed(gone)}"] if gone else []

    def without_names(self) -> "Compare":
        """Pins hold whole plans, and so may hold names too."""
        return Compare()

    def read(self) -> list[Scenario]:
        rows = self.rows("scenarios")
        if len(rows) > MOST_SCENARIOS:
            raise InputError("Scenarios", ..., f"at most {MOST_SCENARIOS} can be compared; delete a row")
        found: list[Scenario] = []
        for place, row in enumerate(rows, 1):
            name, wage, extra = row.pop("name") or f"Row {place}", row.pop("wage"), row.pop("extra_cost")
            if any(name == other.name for other in found):
                raise InputError("Scenarios", ..., f"two are called {name}; rename one")
            for field in ("service_cv", "arrival_cv", "retry_share", "service_shape", "phases"):
                if row[field] is None:
                    row[field] = Line.model_fields[field].default
            found.append(Scenario(name, Line(**row), wage, extra or 0.0))
        return found

    def own_base(self) -> Scenario | None:
        """The baseline among those that were pinned in this plan."""
        own = [each for each in self.read() if (each.name,) not in self.of_earlier_plans]
        return next((each for each in own if each.name == self.baseline), own[0] if own else None)

    def pinning(self, name: str, line: Line, wage: float | None) -> dict[str, Any]:
        """The changes that pin `line`."""
        rows = [row for row in self.scenarios if any(row)]
        name = _free_name(name, [row.name for row in rows])
        pinned = {"scenarios": (*rows, row_for(name, line, wage=wage)), "showing": "line"}
        return pinned | self._as_new([name])

    def _as_new(self, names: Collection[str]) -> dict[str, Any]:
        """Their names may have been another's."""
        return {
            table: Assumed([row for row in getattr(self, table) if row.name not in names])
            for table in ("of_the_example", "of_earlier_plans")
        }

    def with_first(self, rows: Rows) -> dict[str, Any]:
        """The changes that put these lines before those that are pinned, as far as there is room."""
        names = [row.name for row in rows]
        others = [row for row in self.scenarios if row.name not in names]
        return {
            "scenarios": (*rows, *others)[:MOST_SCENARIOS],
            "showing": Assumed("line"),
            "baseline": Assumed(""),
            **self._as_new(names),
        }

    def pinning_plan(self, topic: str, name: str, inputs: NamedTuple) -> dict[str, Any]:
        """The changes that pin the sections that a topic reads."""
        name = _free_name(name, self.names_pinned(topic))
        row = PLANS.write_row(topic=topic, name=name, inputs=pinned_text(inputs))
        return {"plans": (*self.plans, row), "showing": topic}

    def names_pinned(self, topic: str) -> list[str]:
        return [row.name for row in self.plans if row.topic == topic]

    def pinned_plans(self, topic: str, kind: type[Inputs]) -> dict[str, Inputs]:
        return {
            row.name: _pinned_inputs(row.name, row.inputs, kind) for row in self.plans if row.topic == topic
        }


def pinned_text(inputs: Any) -> str:
    """What was given, and whatever else is not at its default."""
    changes = {}
    for section in sections_of(type(inputs)):
        part = getattr(inputs, section)
        usual = type(part)()
        for name, change in part.as_changes().items():
            if name != "put_aside" and (part.is_given(name) or bare(change) != getattr(usual, name)):
                changes[f"{section}.{name}"] = change
    return saved_changes.written(changes)


def _pinned_inputs(name: str, text: str, kind: type[Any]) -> Any:
    usual = kind(**{section: part() for section, part in sections_of(kind).items()})
    try:
        return usual._replace(**with_changes(usual, saved_changes.read(text)))
    except saved_changes.DAMAGE:
        raise InputError(f"The pinned plan {name}", ..., "it is damaged; unpin it") from None


class CompareInputs(NamedTuple):
    """The sections that this answer reads, and each topic that can be pinned with its inputs of now."""

    compare: Compare
    line: Line
    target: Goals
    costs: Prices
    pinnable: Mapping[Topic, Any]
