"""The table of options, which is edited in place, and the controls for Today."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, Literal

from queueing_ui.kit.blocks import Answer, Figure
from queueing_ui.kit.forms import (
    Box,
    Boxes,
    Button,
    Buttons,
    Control,
    Form,
    Item,
    Lines,
    Menu,
    Press,
    Reading,
    Row,
    Text,
    control,
    next_step,
)
from queueing_ui.kit.levers import YES_OR_NO, Lever, Term
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.option import Option, change_called
from queueing_ui.kit.spec import Spec
from queueing_ui.kit.topic import Forms
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import CASE, CHOICE, Preset, Yardstick
from queueing_ui.topics.compare import charts, editing, tables
from queueing_ui.topics.compare.answer import CompareCase
from queueing_ui.topics.compare.by_a_line import BY_A_LINE
from queueing_ui.topics.compare.inputs import NAME, Compare
from queueing_ui.topics.compare.meeting import yardstick_in_use
from queueing_ui.topics.compare.tables import Shown
from queueing_ui.topics.line.levers import SERVICE_LEVEL
from queueing_ui.topics.simulate.forms import what_only_it_knows

_CHANGE = Spec("Change", kind="text", high=1000)
_OPTIONS = ("compare.options",)
_NAME_WIDTH, _CHANGES_WIDTH, _FIGURE_WIDTH = 2.2, 5.0, 1.25


def _sidebar(workspace: Workspace) -> Form:
    yardsticks: Mapping[str, Yardstick] = workspace.yardsticks
    in_use = yardstick_in_use(workspace, yardsticks)
    with_options = {row.yardstick for row in workspace.compare.options}
    choices = {
        name: each.title
        for name, each in yardsticks.items()
        if each.presets or each is in_use or name in with_options
    }
    yield control(workspace, "compare.showing", value=in_use.name, choices=choices)
    if others := [
        each.title for name, each in yardsticks.items() if name in with_options and each is not in_use
    ]:
        yield Text(f"You also have options under {listed([f'“{title}”' for title in others])}.")
    yield Text("Today", "bold")
    yield Text(
        "Correct it here, and every option follows."
        if in_use.sidebar
        else "Correct it on its own page, and every option follows."
    )
    yield from in_use.sidebar


def _box(
    key: str, label: str, value: Any, edit: Callable[[Workspace, Any], Compare], **others: Any
) -> Control:
    def changes(workspace: Workspace, new: Any) -> Mapping[str, Any]:
        return edit(workspace, new).as_changes()

    usual = Control(
        key=key, spec=_CHANGE, label=label, value=value, section="compare", changes=changes, names=_OPTIONS
    )
    return replace(usual, **others)


def _name_cell(yardstick: Yardstick, shown: Shown, is_best: bool) -> Form:
    row, option = shown.row, shown.row.option
    if option is None:
        yield _box(
            "option.today.name",
            "Today's name",
            row.name,
            lambda now, name: now.compare.changed(today_name=editing.todays_name(now, yardstick, name)),
            spec=NAME,
            look="unlabelled",
        )
    else:
        yield _box(
            f"option.{row.key}.name",
            f"Name of {row.name}",
            option.name,
            lambda now, name: editing.renamed(now, yardstick, row.key, name),
            spec=NAME,
            look="unlabelled",
            placeholder="Name it, to pin it",
        )
    marks = [*(["the best"] if is_best else []), *(["suggested"] if row.is_suggested else [])]
    if option is None:
        yield from [Text("The best", icon="star")] if is_best else []
        return
    what = "Trial" if not option.name else row.role.capitalize()
    yield Menu(", ".join([what, *marks]), _presses(yardstick, shown, option), key=f"option.{row.key}.menu")


def _presses(yardstick: Yardstick, shown: Shown, option: Option) -> dict[str, Press]:
    def with_role(role: str, workspace: Workspace) -> Workspace:
        compare = editing.edited(workspace, yardstick, option.key, lambda each: each._replace(role=role))
        return workspace.with_sections(compare=compare)

    def pinned(workspace: Workspace) -> Workspace:
        name = workspace.compare.free_name("", yardstick)
        return workspace.with_sections(compare=editing.renamed(workspace, yardstick, option.key, name))

    presses: dict[str, Press] = {}
    if not option.name:
        presses["Pin it"] = pinned
    elif shown.row.role == CHOICE:
        presses["It is a case, which may befall us"] = partial(with_role, CASE)
    else:
        presses["It is a choice, which we can pick"] = partial(with_role, CHOICE)
    if option.name:
        presses["Copy it"] = partial(editing.copying, yardstick, option)
    if shown.row.tried and not shown.row.tried.terms and not shown.row.is_empty:
        presses["Make it Today"] = partial(editing.making_it_today, yardstick, option)
    presses["Remove it" if option.name else "Drop it"] = partial(editing.removing, yardstick, option.key)
    return presses


def _change(workspace: Workspace, yardstick: Yardstick, key: int, name: str, text: str) -> Control:
    """A box that is emptied goes."""
    change = change_called(name, yardstick, workspace)
    spec = change.spec if change else Spec(name.replace("_", " ").capitalize())
    choices = list(YES_OR_NO) if spec.kind == "flag" else list(spec.choices.values())

    def edit(now: Workspace, new: str) -> Compare:
        is_emptied = text and not new
        return editing.saying(now, yardstick, key, name, None if is_emptied else new)

    return _box(
        f"option.{key}.{name}",
        spec.label,
        text,
        edit,
        spec=replace(_CHANGE, help=spec.help),
        placeholder=f"e.g. {change.example}" if change and change.example else _todays(workspace, change),
        choices={"": "as Today"} | {each: each for each in (*choices, text) if each} if choices else None,
    )


def _todays(workspace: Workspace, change: Lever | Term | None) -> str:
    if not isinstance(change, Lever):
        return ""
    try:
        return f"Today: {change.spec.describe(change.value(workspace))}"
    except ValueError:  # its row explains it
        return ""


def _changes_cell(
    workspace: Workspace, yardstick: Yardstick, shown: Shown, offered: Mapping[str, str]
) -> Form:
    option = shown.row.option
    if option and option.name:
        boxes: list[Item] = [_change(workspace, yardstick, option.key, *said) for said in option.said]
        others = {name: label for name, label in offered.items() if name not in dict(option.said)}
        boxes.append(
            _box(
                f"option.{option.key}.add",
                f"Add a change to {option.name}",
                "",
                lambda now, name: (
                    editing.saying(now, yardstick, option.key, name, "") if name else now.compare
                ),
                choices=others,
                look="adding",
                placeholder="Add a change",
            )
        )
        yield Row(*boxes)
    changes = f"{shown.changes}." if shown.changes and not shown.row.is_empty else ""
    said = f"{changes} {shown.note}".strip()
    if said:
        needs_a_look = shown.has_a_problem or bool(shown.standing and shown.standing.question)
        yield Text(said, "plain" if needs_a_look else "small", "warning" if needs_a_look else "")


def _mood(figure: Figure) -> Literal["good", "bad", "neither"]:
    if tables.difference(figure) in ("", tables.SAME) or figure.better == "neither":
        return "neither"
    return "good" if str(figure.change).startswith("-") == (figure.better == "lower") else "bad"


def _reading(label: str, figure: Figure | None) -> Form:
    yield (
        Reading(label, figure.text(), tables.difference(figure), _mood(figure))
        if figure
        else Reading(label, "–")
    )


def _table(workspace: Workspace, answer: Answer) -> Form:
    case: CompareCase = answer.case
    yardstick, columns = case.meeting.yardstick, list(tables.columns_of(case.shown))
    offered = {each.name: each.spec.label for each in editing.on_offer(workspace, yardstick)}
    yield Lines(
        ["Option", "What changes", *columns],
        [_NAME_WIDTH, _CHANGES_WIDTH, *[_FIGURE_WIDTH] * len(columns)],
        [
            [
                list(_name_cell(yardstick, each, each.row.key == case.best)),
                list(_changes_cell(workspace, yardstick, each, offered)),
                *(list(_reading(label, each.figures.get(label))) for label in columns),
            ]
            for each in case.shown
        ],
    )
    today = case.shown[0].standing
    has_no_target = today is not None and not today.target
    presets = [
        each for each in yardstick.presets if not (has_no_target and SERVICE_LEVEL.name in each.changes)
    ]
    presets.append(Preset("", ()))
    presses: dict[str, Press] = {
        each.name or "Something else": partial(editing.adding, yardstick, each) for each in presets
    }
    if answer.is_example:  # a newcomer has enough to take in
        yield Menu("Add an option", presses, key="add an option")
    else:
        buttons = (Button(name, press, icon="add", key=f"add {name}") for name, press in presses.items())
        yield Buttons(Text("Add an option:", "bold"), *buttons)


def _why(_: Workspace, answer: Answer) -> Form:
    first, *others = answer.case.shown
    today = first.standing
    explained = {
        each.row.key: each
        for each in others
        if today and each.standing and tables.steps_between(today, each.standing)
    }
    if not explained or answer.is_a_first_look:
        return

    def chart(key: int) -> Form:
        yield charts.waterfall(first.row.name, today, explained[key].row.name, explained[key].standing)

    names = {key: each.row.name for key, each in explained.items()}
    yield Boxes([Box("compare.why", "Why it differs from Today", choices=names)], chart)


def _above(workspace: Workspace) -> Form:
    if yardstick_in_use(workspace, workspace.yardsticks) is BY_A_LINE:
        yield what_only_it_knows


FORMS = Forms(
    sidebar=[_sidebar],
    above=[_above],
    what_ifs=lambda _workspace, _answer: {},
    before_editors=_table,
    below=_why,
    ending=[next_step("plan a whole day", "day")],
)
