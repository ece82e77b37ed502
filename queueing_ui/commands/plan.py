"""`queue-planner plan`: from a file of demand to a day plan."""

import argparse
from pathlib import Path
from typing import Any

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.data import Records, day_names
from queueing_ui.commands import files, forecast, output, plan_answer, shifted_day
from queueing_ui.commands.progress import watched
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.data import handover
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.day.tables import interval_table
from queueing_ui.topics.forecast import answer as forecasts
from queueing_ui.topics.forecast.case import as_the_demand
from queueing_ui.topics.operation.setup import SERVICE
from queueing_ui.workspace.sections import DEFAULT, SPECS

_OPTIONS = {
    "--service-level": ("target.service_level", "such as 80%%"),
    "--within": ("target.within_seconds", "such as 20s"),
    "--shrinkage": ("target.shrinkage", "such as 30%%"),
    "--hours": ("operation.hours", "such as 'Mon-Fri 8-20, Sat 9-13'; default: from the file"),
    "--minimum": ("target.minimum", "the fewest at work"),
    "--patience": ("line.patience_seconds", "default: from the file"),
    "--service-cv": ("line.service_cv", "default: from the file"),
    "--floor": ("day.floor", "with --whole-day, the least service level of any interval"),
    "--backlog": ("day.backlog", "with --can-wait, the work there at opening"),
    "--hand-back": ("day.hand_back", "staff drop the customer in hand when their time is up"),
    "--whole-day": ("day.whole_day", "the target is for each day as a whole"),
    "--can-wait": ("day.can_wait", "the work stays overnight, and --within is its deadline"),
    "--confidence": ("target.confidence", "with --days, the share of days to meet the target; default: 90%%"),
    "--interval": ("operation.interval_seconds", "default: 30min, or the file's if longer"),
}
_DAYS = {"weekday": "weekday", "all": "chosen", "week": "week"}


def add_options(
    command: argparse.ArgumentParser, usual_day: str = "weekday", files_needed: bool = True
) -> None:
    output.add_option(command)
    command.add_argument(
        "--day",
        default=usual_day,
        help=(
            f"weekday, all, week, a date such as 2026-03-02, or a busy day such as 90%%; default: {usual_day}"
        ),
    )
    command.add_argument(
        "--workspace", type=Path, help="a saved file to take the target, shifts, opening hours and pay from"
    )
    for flag, (path, hint) in _OPTIONS.items():
        files.add_input(command, flag, path, hint)
    forecast.add_forecast_options(command, "plan so many coming days from a forecast, in place of --day")
    command.add_argument(
        "--cyclic",
        action=argparse.BooleanOptionalAction,
        help="repeat round the clock; default: if the file never closes",
    )
    files.add_reading_options(command, files_needed)


def _past_day(options: argparse.Namespace, workspace: Workspace, records: Records) -> Workspace:
    if options.day.endswith("%"):
        choice: dict[str, Any] = {"profile": "busy", "percentile": SPECS["data.percentile"].read(options.day)}
    elif options.day in _DAYS or options.day in day_names(records):
        choice = {"profile": _DAYS.get(options.day, "date"), "date": options.day}
    else:
        raise InputError(
            "--day", options.day, "give weekday, all, week, a percentage, or a date that is in the file"
        )
    settings = DEFAULT.changed("data", handle_seconds=options.handle_time, **choice).data
    usual = workspace.assuming("line", **{name: getattr(DEFAULT.line, name) for name in SERVICE})
    changes = handover.day_from(records, files.name_of(options), usual.with_sections(data=settings))
    return files.with_flags(usual.with_changes(changes), options)


def _coming_days(
    options: argparse.Namespace, workspace: Workspace, records: Records
) -> tuple[Answer, Workspace]:
    workspace = workspace.with_sections(line=DEFAULT.line)  # the service is the file's, or the flags'
    workspace = files.with_flags(workspace, options)
    case = forecast.case_for(options, workspace, records, staffed=True)
    history = case.outlook.history
    if not case.cover or not history.period:
        cause = (
            "give --handle-time"
            if history.period and case.outlook.mean.any()
            else "the file needs times of day, and an open day ahead"
        )
        raise InputError("--days", ..., f"those days cannot be staffed yet; {cause}")
    if len(case.outlook.dates) * 86400 > limits.MAX_INTERVALS * history.period:
        raise InputError(
            "--days", len(case.outlook.dates), f"a plan is limited to {limits.MAX_INTERVALS:,} intervals"
        )
    return forecasts.answer_to(case), workspace.with_sections(**as_the_demand(case))


def with_demand(options: argparse.Namespace) -> tuple[list[Answer], Workspace]:
    """The forecast, if one was asked for, and the workspace with the file's demand."""
    workspace, records = files.workspace_for(options), files.read_records(options)
    files.report_reading(records)
    answers = []
    if "forecast.days" in options or "target.confidence" in options:
        coming, planned = watched(lambda: _coming_days(options, workspace, records))
        answers.append(coming)
    else:
        planned = _past_day(options, workspace, records)
    if options.cyclic is not None:
        planned = planned.changed("demand", cyclic=options.cyclic)
    return answers, planned


def plan(options: argparse.Namespace) -> None:
    output.check(options)
    answers, planned = with_demand(options)
    inputs = planned.inputs(DayInputs)._replace(can_wait=planned.day.waiting_work)
    case = watched(lambda: shifted_day.case_of(inputs))
    answers.append(watched(lambda: plan_answer.answer_to(case)))
    output.write(options.output, answers, lambda: interval_table(case), planned)
