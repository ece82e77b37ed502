"""The pinned scenarios."""

from dataclasses import replace
from typing import Annotated, Any, NamedTuple

from queueing_core import InputError
from queueing_ui.kit.spec import Rows, Section, Spec, specs
from queueing_ui.topics.line.inputs import Line, Scenario
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.staffing.inputs import WAGE, Prices

MOST_SCENARIOS = 8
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
        "extra_cost": Spec("Other cost per hour", "Equipment or rent that this option adds.", blank="none"),
    },
)


def row_for(name: str, line: Line, **prices: float) -> tuple[str, ...]:
    return SCENARIOS.write_row(name=name, **dict(line), **prices)


class Compare(Section):
    scenarios: Annotated[Rows, SCENARIOS] = ()
    baseline: Annotated[
        str, replace(NAME, label="Baseline", help="The scenario that changes are measured against.")
    ] = ""

    def read(self) -> list[Scenario]:
        rows = self.rows("scenarios")
        if len(rows) > MOST_SCENARIOS:
            raise InputError("Scenarios", ..., f"at most {MOST_SCENARIOS} can be compared; delete a row")
        found: list[Scenario] = []
        for place, row in enumerate(rows, 1):
            name, wage, extra = row.pop("name") or f"Row {place}", row.pop("wage"), row.pop("extra_cost")
            if any(name == other.name for other in found):
                raise InputError("Scenarios", ..., f"two are called {name}; rename one")
            given = {
                field: value for field, value in row.items() if value is not None or not field.endswith("cv")
            }
            found.append(Scenario(name, Line(**given), wage, extra or 0.0))
        return found

    def base(self) -> Scenario | None:
        found = self.read()
        return next(
            (scenario for scenario in found if scenario.name == self.baseline), found[0] if found else None
        )

    def pinning(self, name: str, line: Line, wage: float) -> dict[str, Any]:
        """The changes that pin `line`. A name that is taken gets a number."""
        rows = [row for row in self.scenarios if any(row)]
        names = [row[0] for row in rows]
        name = NAME.read(name)
        if not name or name in names:
            numbered = (f"{name[:75] or 'Option'} {n}" for n in range(1 + bool(name), 200))
            name = next(each for each in numbered if each not in names)
        if len(rows) >= MOST_SCENARIOS:
            raise InputError("Scenarios", ..., f"{MOST_SCENARIOS} are pinned already; delete one on Compare")
        return {"scenarios": (*rows, row_for(name, line, wage=wage))}


class CompareInputs(NamedTuple):
    """The sections that this answer reads."""

    compare: Compare
    line: Line
    target: Goals
    costs: Prices
