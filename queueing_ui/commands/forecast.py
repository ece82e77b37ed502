"""`queue-planner forecast`: from a file of demand to the coming days'."""

import argparse
import sys
from pathlib import Path

from queueing_core.data import Choices, Records, read_paths
from queueing_core.forecasting import arrivals_of
from queueing_ui.commands import files, output
from queueing_ui.commands.progress import watched
from queueing_ui.topics.forecast import answer as forecasts
from queueing_ui.topics.forecast import remarks
from queueing_ui.topics.forecast.case import ForecastCase, cover_for, outlook_for, past_from, service_for
from queueing_ui.topics.forecast.inputs import ForecastInputs
from queueing_ui.topics.forecast.keeping import kept
from queueing_ui.topics.operation.inputs import date_spec
from queueing_ui.workspace.sections import Workspace


def add_forecast_options(command: argparse.ArgumentParser, days_hint: str) -> None:
    files.add_input(command, "--days", "forecast.days", days_hint)
    files.add_input(command, "--country", "forecast.country", "for public holidays, such as US or GB-ENG")
    command.add_argument(
        "--closed", action="append", default=[], metavar="DATE", help="a day known to be shut"
    )
    files.add_input(command, "--change", "forecast.change_is", "of a new level: lasting or one-off")
    command.add_argument("--own-forecast", type=Path, metavar="FILE", help="in place of ours, with its past")


def add_options(command: argparse.ArgumentParser) -> None:
    output.add_option(command)
    add_forecast_options(command, "default: 7")
    files.add_input(
        command, "--interval", "operation.interval_seconds", "default: 30min, or the file's if longer"
    )
    command.add_argument("--workspace", type=Path, help="a saved file to take events and closed days from")
    files.add_reading_options(command)


def case_for(
    options: argparse.Namespace, workspace: Workspace, records: Records, staffed: bool
) -> ForecastCase:
    closed = [("", date_spec("--closed").read(date), "", "closed") for date in options.closed]
    inputs = workspace.changed("forecast", special_days=[*workspace.forecast.special_days, *closed]).inputs(
        ForecastInputs
    )
    interval, own = workspace.operation.interval_seconds, None
    if options.own_forecast:
        own = arrivals_of(read_paths([options.own_forecast], Choices(kind="intervals")), interval)
    past = past_from(records, ", ".join(path.name for path in options.files), interval)
    outlook = outlook_for(inputs.forecast, past, own)
    coming = kept(past, outlook)
    cover = cover_for(outlook, service_for(inputs, past, coming)) if staffed else None
    case = ForecastCase(inputs, past, outlook, coming, cover, own)
    for ask in remarks.question(case):
        print(ask.text, "(Answer with --change lasting or --change one-off.)", file=sys.stderr)
    return case


def forecast(options: argparse.Namespace) -> None:
    output.check(options)
    workspace, records = files.workspace_for(options), files.read_records(options)
    files.report_reading(records, but=("handle_seconds",))
    case = watched(lambda: case_for(options, workspace, records, staffed=False))
    output.write(
        options.output,
        [watched(lambda: forecasts.answer_to(case))],
        lambda: forecasts.period_table(case),
        workspace,
    )
