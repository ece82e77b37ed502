"""Every page's inputs together, and the file that they are saved in."""

import json
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from queueing_core import InputError
from queueing_ui.inputs.compare import Compare
from queueing_ui.inputs.data import Importing
from queueing_ui.inputs.day import DayPlan
from queueing_ui.inputs.goals import Goals, Prices
from queueing_ui.inputs.lessons import BirthDeath, BlowUp, Little, Pooling, WarmUp
from queueing_ui.inputs.line import Line
from queueing_ui.inputs.network import Stations
from queueing_ui.inputs.simulate import Simulation
from queueing_ui.inputs.spec import Spec, specs

FORMAT = 1
MOST_BYTES = 5 * 2**20


class Workspace(BaseModel):
    """Section names, field names and defaults are part of the saved format and of every link."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    line: Line = Line()
    target: Goals = Goals()
    costs: Prices = Prices()
    compare: Compare = Compare()
    day: DayPlan = DayPlan()
    network: Stations = Stations()
    data: Importing = Importing()
    simulate: Simulation = Simulation()
    blow_up: BlowUp = BlowUp()
    pooling: Pooling = Pooling()
    little: Little = Little()
    warm_up: WarmUp = WarmUp()
    birth_death: BirthDeath = BirthDeath()

    def get(self, path: str) -> Any:
        """The value at "section.field"."""
        section, name = path.split(".")
        return getattr(getattr(self, section), name)

    def changed(self, section: str, **values: Any) -> Self:
        part = getattr(self, section)
        checked = {name: specs(type(part))[name].check(value) for name, value in values.items()}
        return self.model_copy(update={section: part.model_copy(update=checked)})


DEFAULT = Workspace()
SPECS: dict[str, Spec] = {
    f"{section}.{name}": spec for section, part in DEFAULT for name, spec in specs(type(part)).items()
}


def save(workspace: Workspace) -> str:
    return json.dumps({"format": FORMAT, **workspace.model_dump()}, indent=2, ensure_ascii=False) + "\n"


def load(content: bytes, name: str) -> Workspace:
    """A section or field that the file leaves out takes its default."""

    def refusal(cause: str) -> InputError:
        return InputError(name, ..., f"not opened, because {cause}")

    if len(content) > MOST_BYTES:
        raise refusal(f"it is larger than the limit of {MOST_BYTES // 2**20} MB for a saved workspace")
    try:
        saved = json.loads(content)
    except (ValueError, RecursionError) as error:
        place = f" (line {error.lineno}: {error.msg})" if isinstance(error, json.JSONDecodeError) else ""
        raise refusal(f"it is not valid JSON{place}. Choose a file made with Save") from None
    version = saved.pop("format", None) if isinstance(saved, dict) else None
    if not isinstance(version, int | float) or version is True or not version >= 1:
        raise refusal('it has no "format" number. Choose a file made with Save')
    if version != FORMAT:
        raise refusal(f"it has format {version}, from a newer version; this one reads format {FORMAT}")
    try:
        return Workspace.model_validate(saved)
    except ValidationError as errors:
        first = errors.errors()[0]
        where = ".".join(map(str, first["loc"]))[:80]
        if first["type"] == "extra_forbidden":
            raise refusal(f"this version does not know {where}; it may come from a newer one") from None
        cause = str(first.get("ctx", {}).get("error", "It should be a group of named values"))
        raise refusal(f"of {where}. {cause.removesuffix('.')}") from None
