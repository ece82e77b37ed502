"""The `queue-planner` command."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path

from queueing_core import InputError, solve
from queueing_core.staffing import bill, missed_goals
from queueing_ui.commands import compare, console, files, forecast, own_rota, plan, rota
from queueing_ui.commands.progress import watched
from queueing_ui.kit import runner
from queueing_ui.kit.memory import Memory
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.topic import Topic
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.line.measures import MEASURES, explain, figures_of, method_of
from queueing_ui.topics.staffing.topic import STAFFING
from queueing_ui.topics.what_if.topic import WHAT_IF


def main(arguments: Sequence[str] | None = None) -> int:
    console.spell_out_what_cannot_be_shown()
    options = _parser().parse_args(arguments)
    try:
        with Memory().in_use():
            options.run(options)
    except InputError as error:
        print(f"queue-planner: {explain(error)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except MemoryError:
        print("queue-planner: there is not enough memory for that; split the file.", file=sys.stderr)
        return 2
    except OSError as error:
        print(f"queue-planner: {error.filename or 'output'}: {error.strerror}.", file=sys.stderr)
        return 2
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="queue-planner", description="Serve the Queue Planner dashboard.", allow_abbrev=False
    )
    parser.add_argument("--port", type=int, help="default: the first free one from 8501")
    parser.add_argument("--host", help="default: this machine only")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.set_defaults(run=_serve)
    commands = parser.add_subparsers(title="instead of serving")

    command = commands.add_parser("solve", help="the metrics of a saved scenario", allow_abbrev=False)
    command.add_argument("scenario", type=Path, help="a file made with Save workspace")
    command.add_argument("--json", action="store_true", help="times in hours, rates per hour")
    command.set_defaults(run=_solve)

    command = commands.add_parser("inspect", help="what the importer makes of a file", allow_abbrev=False)
    files.add_reading_options(command)
    command.add_argument("--json", action="store_true")
    command.add_argument("--as", dest="read_as", choices=("demand", "rota"), default="demand")
    own_rota.add_reading_options(command)
    command.set_defaults(run=_inspect)

    command = commands.add_parser("plan", help="a day plan from a file", allow_abbrev=False)
    plan.add_options(command)
    command.set_defaults(run=plan.plan)

    command = commands.add_parser("rota", help="who works when", allow_abbrev=False)
    rota.add_options(command)
    command.set_defaults(run=rota.rota)

    command = commands.add_parser("compare", help="options side by side, for a year", allow_abbrev=False)
    compare.add_options(command)
    command.set_defaults(run=compare.compare)

    command = commands.add_parser("forecast", help="the coming days' demand from a file", allow_abbrev=False)
    forecast.add_options(command)
    command.set_defaults(run=forecast.forecast)
    return parser


def _inspect(options: argparse.Namespace) -> None:
    if options.read_as == "rota":
        own_rota.inspect(options)
    else:
        files.inspect(options)


def _serve(options: argparse.Namespace) -> None:
    from queueing_ui.server import serve

    if options.port is not None and not 0 < options.port < 2**16:
        raise InputError("--port", options.port, "give a number from 1 to 65535")
    serve(options.host, options.port, not options.no_browser)


def _sentence_of(topic: Topic, workspace: Workspace) -> str:
    return watched(
        lambda: runner.final_answer(runner.Request(topic, workspace.inputs(topic.inputs)))
    ).sentence


def _solve(options: argparse.Namespace) -> None:
    workspace = files.read_workspace(options.scenario, "what_if")
    station, within = workspace.line.station(), workspace.target.within_seconds / HOUR
    result = watched(lambda: solve(station))
    if options.json:
        found = {member: getattr(result, member) for member in MEASURES} | {
            "service_level": result.service_level(within),
            "within": within,
            "time_unit": "hour",
            "target_met": not missed_goals(result, workspace.target.line_target()),
            "cost": bill(station, result, workspace.costs.costs(workspace.target)).total,
            "basis": result.basis,
            "bases": {member: result.basis_of(member) for member in MEASURES},
            "method": result.method,
            "half_width": dict(result.half_width),
            "warnings": result.warnings,
        }
        print(json.dumps(found, indent=2))
        return
    print(
        *(_sentence_of(topic, workspace) for topic in (WHAT_IF, STAFFING)),
        method_of(result),
        *result.warnings,
        "",
        sep="\n",
    )
    for figure in figures_of(result, MEASURES, within):
        print(f"{figure.label:<26}{figure.text(5):>14}  {figure.trust}")
