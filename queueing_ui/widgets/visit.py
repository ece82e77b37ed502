"""All that is remembered about one visitor. Nothing in it is shared with another.

Streamlit's own state holds this one object, and otherwise only the values of widgets.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import streamlit as st

from queueing_core.data import Grid, ListColumn
from queueing_ui.kit.blocks import Answer, Block
from queueing_ui.kit.jobs import Jobs
from queueing_ui.kit.spec import Rows
from queueing_ui.topics.forecast.inputs import ForecastInputs
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.workspace.sections import DEFAULT, Workspace

if TYPE_CHECKING:
    from queueing_ui.topics.rota.case import RotaCase
    from queueing_ui.widgets.live import LivePage

KEY = "visit"


class PutAway(NamedTuple):
    plan: Workspace
    page: str


class Story(NamedTuple):
    """A line above the answer, which stays until the next change."""

    text: str = ""
    is_of_an_example: bool = False


class Draft(NamedTuple):
    """What was typed and refused. If it had several meanings, the `readings` are a text for each."""

    text: str
    reason: str
    readings: tuple[str, ...] = ()


class Typed(NamedTuple):
    control: str
    text: str
    value: Any


class File(NamedTuple):
    name: str
    content: bytes


@dataclass(frozen=True, eq=False)
class Source:
    """Files that have been read."""

    name: str
    grids: list[Grid]


@dataclass
class Editor:
    """Streamlit's editor holds edits relative to the rows it was `given`, and forgets them if given others.
    Those rows with the edits are `shown`."""

    version: int = 0
    given: Rows = ()
    shown: Rows | None = None


@dataclass
class Controls:
    """A widget is replaced by giving it a new version. The one `in_use` is not, so it keeps the focus."""

    in_use: str | None = None
    last_typed: Typed | None = None
    versions: dict[str, int] = field(default_factory=dict)
    slider_ranges: dict[tuple[str, object], list[Any]] = field(default_factory=dict)
    editors: dict[str, Editor] = field(default_factory=dict)
    tables_last_uploaded: set[str] = field(default_factory=set)  # as against pasted
    columns_previewed: dict[str, tuple[ListColumn, ...] | None] = field(default_factory=dict)


@dataclass
class Uploads:
    """The `source` belongs to the plan whose data has this `layout`."""

    unread: list[File] = field(default_factory=list)
    source: Source | None = None
    layout: str | None = None
    picker_version: int = 0
    own_forecast: File | None = None


@dataclass
class Shown:
    """What the pages last worked out. `advised` is the staffing that Staffing and cost recommends."""

    answers: dict[str, Answer] = field(default_factory=dict)
    is_out_of_date: bool = False
    has_a_question_open: bool = False
    advised: Mapping[str, Any] = field(default_factory=dict)
    simulated_check: Callable[[], Sequence[Block]] | None = None
    live_page: "LivePage | None" = None
    forecast: tuple[ForecastInputs, Answer] | None = None
    cheapest_shifts: Rows = ()
    rota: "RotaCase | None" = None
    rota_to_mend: RotaInputs | None = None


@dataclass
class Visit:
    """`page` is empty until the address has been read. `history` has the earlier workspaces, for Undo.

    The `baseline` is what changes are shown against: where the plan started, or stood before the first
    what-if. `drafts` are by control, and each stays until it is corrected. `problems` are the reasons of
    those that are on the page now.
    """

    workspace: Workspace = DEFAULT
    history: list[Workspace] = field(default_factory=list)
    baseline: Workspace | None = None
    put_away: PutAway | None = None
    page: str = ""
    address: dict[str, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    story: Story = field(default_factory=Story)
    drafts: dict[str, Draft] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    controls: Controls = field(default_factory=Controls)
    uploads: Uploads = field(default_factory=Uploads)
    shown: Shown = field(default_factory=Shown)
    jobs: Jobs = field(default_factory=Jobs)
    is_following_a_slider: bool = False


def this_visit() -> Visit:
    if KEY not in st.session_state:
        st.session_state[KEY] = Visit()
    return st.session_state[KEY]
