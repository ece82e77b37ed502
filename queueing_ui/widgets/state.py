"""The ways in which a visitor's workspace changes. Controls are views of it."""

from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any, NoReturn

import streamlit as st

from queueing_core import InputError
from queueing_ui import navigation
from queueing_ui.kit.forms import Step
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.section import Section
from queueing_ui.kit.workspace import Inputs, Workspace
from queueing_ui.widgets.visit import Draft, Moment, PageRun, PutAway, Story, Trials, this_visit
from queueing_ui.workspace import address, retired, trial
from queueing_ui.workspace.following import with_options_following, with_the_currency_following
from queueing_ui.workspace.sections import DEFAULT
from queueing_ui.workspace.topics import TOPICS
from queueing_ui.workspace.trial import How

_MOST_UNDONE = 100
_MOST_NAMED = 12


def workspace() -> Workspace:
    return this_visit().workspace


def inputs(kind: type[Inputs]) -> Inputs:
    return workspace().inputs(kind, this_visit().uploads.read)


def answer(changes: dict[str, Any]) -> None:
    """An answer completes the plan, and is no what-if to be set against where it started."""
    was_at_baseline = baseline() == workspace()
    move_to(workspace().with_changes(changes), names=changes, how=How.ANSWER)
    if was_at_baseline:
        mark_baseline(again=True)


def take(outcome: Workspace | Step, names: Collection[str] = ()) -> NoReturn:
    """What a press led to. The page is drawn again, or another opens."""
    step = outcome if isinstance(outcome, Step) else Step(outcome)
    move_to(step.workspace, names)
    if step.is_a_start:
        mark_baseline(again=True)
    if step.notice:
        notify(step.notice)
    show_page(step.page)


def keep(handing_out: Callable[[Workspace], Workspace]) -> None:
    """Stores what is handed out. That is no step to undo, and its record stays whatever is undone."""
    visit, before = this_visit(), workspace()
    with suppress(InputError):  # the answer explains it
        visit.workspace = handing_out(before)
    if visit.baseline == before:
        visit.baseline = workspace()
    paths = [path for path in before.differences(workspace()) if before.spec(path).is_past_undoing]
    record = {path: workspace().as_change(path) for path in paths}
    for place, moment in reversed(list(enumerate(visit.moments if record else ()))):
        if moment.is_of_another_plan:
            break
        visit.moments[place] = moment._replace(workspace=moment.workspace.with_changes(record))


def show_page(name: str = "") -> NoReturn:
    """By default, this one again."""
    if name and name != this_visit().page:
        navigation.go_to(name)
    st.rerun()


def assume(**sections: Section) -> None:
    """They follow from what the user said and are no step of theirs, so there is nothing to undo."""
    new = workspace().with_sections(**sections)
    if new != workspace():
        if baseline() == workspace():
            this_visit().baseline = new
        this_visit().workspace = new
        write_address()


def _keep_for_undo() -> None:
    visit = this_visit()
    now = Moment(visit.workspace, visit.baseline, visit.trials, dict(visit.uploads.read))
    visit.moments = [*visit.moments[-_MOST_UNDONE:], now]


def _replace_workspace(new: Workspace) -> None:
    visit = this_visit()
    visit.workspace = new
    visit.notices = []
    visit.replaced = ""
    visit.before_correcting = None
    visit.story = Story()
    visit.was_just_refused = False


def _forget_answers() -> None:
    """Those of one plan must not stand in for another's."""
    shown = this_visit().shown
    shown.answers = {}
    shown.advised = {}


def _corrects_today() -> bool:
    topic = TOPICS.get(this_visit().page)
    return bool(topic and topic.corrects_today)


def _tried_sections() -> tuple[str, ...]:
    topic = TOPICS.get(this_visit().page)
    return topic.pins.tries if topic and topic.pins else ()


def move_to(new: Workspace, names: Collection[str] = (), how: How = How.EDIT) -> None:
    """One step that can be undone. The page says what it replaces, but for the inputs that it `names`.
    Once Today is fixed, the step either corrects it or is part of the trial."""
    before = workspace()
    if _corrects_today() or not before.compare.today_is_fixed:
        rearrange(new, names)
    elif trial.is_a_trial(before, new, how, _tried_sections()):
        rearrange(trial.as_a_trial(before, new, how), names)
    else:
        earlier = None if how is How.ANSWER else this_visit().before_correcting
        rearrange(trial.as_a_correction(before, new), names)
        this_visit().before_correcting = earlier or before  # so a run of corrections can be made one trial


def rearrange(new: Workspace, names: Collection[str] = ()) -> None:
    """A step that is taken as it is, since it already says what is Today and what is tried."""
    visit = this_visit()
    if new != workspace():
        _keep_for_undo()
    if visit.trials:  # what is now said outright is no longer being tried
        visit.trials = visit.trials._replace(
            paths=visit.trials.paths.difference(workspace().differences(new))
        )
    _step_to(new, names)


def _step_to(new: Workspace, names: Collection[str] = ()) -> None:
    new = with_the_currency_following(workspace(), new)
    replaced = workspace().replaced_in(new, but=names)
    _replace_workspace(with_options_following(workspace(), new))
    if replaced:
        this_visit().replaced = f"No longer used: {listed(replaced, _MOST_NAMED)}."
        this_visit().is_told_what_was_replaced = False


def try_out(new: Workspace, names: Collection[str], how: How = How.WHAT_IF) -> None:
    """A step that Reset takes back."""
    visit = this_visit()
    earlier = visit.trials or Trials(frozenset(), workspace())
    moved = workspace().differences(new)
    move_to(new, names, how)
    visit.trials = earlier._replace(paths=earlier.paths.union(moved))


def take_files(slot: str, read: object | None, new: Workspace) -> None:
    """One step, with what was `read` of them. Undo can bring back the last files, but no earlier ones."""
    visit = this_visit()
    _forget_earlier_files(slot, but=visit.uploads.read.get(slot))
    _keep_for_undo()
    if read is None:
        visit.uploads.read.pop(slot, None)
    else:
        visit.uploads.read[slot] = read
    _step_to(new)
    visit.trials = None
    if visit.baseline:
        mark_baseline(again=True)


def forget_files(slot: str, new: Workspace) -> None:
    take_files(slot, None, new)
    _forget_earlier_files(slot)


def _forget_earlier_files(slot: str, but: object = None) -> None:
    def without_them(moment: Moment) -> Moment:
        files = {name: read for name, read in moment.files.items() if name != slot or read is but}
        return moment._replace(files=files)

    visit = this_visit()
    visit.moments = [without_them(moment) for moment in visit.moments]


def refuse(control: str, draft: Draft) -> None:
    visit = this_visit()
    visit.drafts[control] = draft
    visit.was_just_refused = True


def undo() -> None:
    """Takes back the last change, or an entry that was refused after it."""
    visit = this_visit()
    if visit.drafts and (visit.was_just_refused or not visit.moments):
        visit.drafts.clear()
        return
    if not visit.moments:
        return
    if has_just_replaced_a_plan():
        visit.put_away = None
        _forget_answers()
    moment = visit.moments.pop()
    _replace_workspace(moment.workspace)
    visit.baseline = moment.baseline
    visit.trials = moment.trials
    visit.was_just_refused = bool(visit.drafts)
    if visit.uploads.read != moment.files:
        visit.uploads.read = dict(moment.files)
        visit.uploads.picker_version += 1  # or it would go on showing the file that was taken back
        _forget_answers()


def can_undo() -> bool:
    return bool(this_visit().drafts or this_visit().moments)


def baseline() -> Workspace | None:
    return this_visit().baseline


def mark_baseline(again: bool = False) -> None:
    if again or baseline() is None:
        this_visit().baseline = workspace()
        this_visit().trials = None


def reset(sections: Collection[str]) -> None:
    """Takes back what is being tried in these sections."""
    if workspace().compare.today_is_fixed:
        drop_the_trial(sections)
    else:
        _take_back_the_what_ifs(sections)


def drop_the_trial(sections: Collection[str]) -> None:
    now = trial.picked_up(workspace())
    paths = [row.path for row in now.compare.held if row.path.partition(".")[0] in sections]
    this_visit().drafts.clear()
    if paths:
        rearrange(trial.today_of(now, paths), names=paths)
    else:
        notify("Nothing is being tried. To start again from nothing, make a new plan.")


def _what_ifs_since(start: Workspace) -> list[str]:
    """What was tried, and any change to what the start was given. What the user has said since, where the
    start only assumed, is part of the plan."""
    now, trials = workspace(), this_visit().trials
    tried = trials.paths if trials else frozenset()
    return [
        path
        for path in now.differences(start)
        if (path in tried or start.is_given(path)) and not now.spec(path).is_a_record
    ]


def _take_back_the_what_ifs(sections: Collection[str]) -> None:
    visit = this_visit()
    now = workspace()
    tried, before = visit.trials or Trials(frozenset(), now)
    start = baseline() or before
    paths = [path for path in _what_ifs_since(start) if path.partition(".")[0] in sections]
    visit.drafts.clear()
    taken_back = {path: start.as_change(path) for path in now.with_their_units(paths, start)}
    move_to(now.with_changes(taken_back), names=tried)
    if visit.trials and not visit.trials.paths:
        visit.trials = None
    if not paths and now != DEFAULT and now != baseline():
        notify("There is no what-if to take back. To start again from nothing, make a new plan.")


def with_advice() -> Workspace:
    """Until the user says how many they have, the staffing that they would be advised stands in for the
    sample's."""
    now = workspace()
    if now.line.is_given("servers") or not now.line.is_given("arrival_rate"):
        return now
    advised = this_visit().shown.advised
    return now.assuming(
        "line", **{name: value for name, value in advised.items() if not now.line.is_given(name)}
    )


def notify(text: str) -> None:
    """Say something above the answer, until the next change."""
    this_visit().notices = [text]


def adopt(new: Workspace, notices: list[str] | None = None, story: Story | None = None) -> None:
    """Take a whole workspace from an example, a file or an address."""
    visit = this_visit()
    if visit.page:
        _keep_for_undo()
        visit.moments[-1] = visit.moments[-1]._replace(is_of_another_plan=True)
    _replace_workspace(new)
    visit.baseline = None if new == DEFAULT else new
    visit.trials = None
    visit.drafts = {}
    visit.notices = notices or []
    visit.story = story or Story()
    _forget_answers()


def begin_plan(new: Workspace, story: Story | None = None, notices: list[str] | None = None) -> None:
    """From a start or an example. If that puts any work away, the page says so and offers it back."""
    visit = this_visit()
    put_away = PutAway(visit.workspace, visit.page)
    adopt(with_the_currency_following(DEFAULT, new), notices, story)
    visit.put_away = put_away if put_away.plan != put_away.plan.afresh() else None


def has_just_replaced_a_plan() -> bool:
    visit = this_visit()
    return bool(visit.put_away and visit.moments and visit.moments[-1].workspace is visit.put_away.plan)


def bring_back() -> str:
    """Returns the page on which the plan was left."""
    visit = this_visit()
    page = visit.put_away.page if visit.put_away else visit.page
    visit.drafts.clear()
    undo()
    return page


def drafts() -> dict[str, Draft]:
    return this_visit().drafts


def problems() -> list[str]:
    return this_visit().run.problems


def has_more_to_clear() -> bool:
    """Whether a change would also alter something on the page, outside the answer."""
    visit = this_visit()
    has_words = visit.notices or visit.replaced or visit.story.text or workspace().compare.today_is_fixed
    return bool(visit.drafts or has_words or has_just_replaced_a_plan())


def write_address() -> list[str]:
    """Returns the inputs that did not fit."""
    parameters, left_out = address.to_parameters(workspace())
    if st.query_params.to_dict() != parameters:
        st.query_params.from_dict(parameters)
    this_visit().address = parameters
    return left_out


def _arrive_at(page: str) -> None:
    parameters = st.query_params.to_dict()
    linked, notices = address.from_parameters(parameters, page)
    opened = retired.rehoused(linked) if address.is_of_an_earlier_format(parameters) else Step(linked)
    adopt(opened.workspace, [*notices, *filter(None, [opened.notice])])
    if opened.page and page == retired.OLD_PAGE:
        this_visit().page = page
        navigation.go_to(opened.page)


def begin_page(page: str) -> list[str]:
    """The address is read on arrival. After that it follows the workspace, from page to page and Back."""
    visit = this_visit()
    visit.run.frames = None  # they start from inputs that may have changed
    visit.run = PageRun()
    if not visit.page:
        _arrive_at(page)
    if page != visit.page:
        at_baseline = visit.baseline is not None and not _what_ifs_since(visit.baseline)
        visit.workspace = with_advice()
        visit.shown.advised = {}
        visit.before_correcting = None
        visit.page = page
        if at_baseline:
            mark_baseline(again=True)
    visit.workspace = trial.put_down(workspace()) if _corrects_today() else trial.picked_up(workspace())
    return write_address()
