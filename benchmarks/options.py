"""Compare's options, against one plan of the same week."""

import contextlib
import io
import tempfile
from functools import partial

from benchmarks.forecasting import DATA
from benchmarks.measuring import Row, in_turns, seconds, timed
from queueing_core import Target, plan_day
from queueing_ui.commands.main import main
from queueing_ui.kit.memory import Memory
from queueing_ui.topics.compare.inputs import CompareInputs
from queueing_ui.topics.compare.meeting import Meeting
from queueing_ui.topics.compare.ordinary_weeks import YearInputs
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.options import compared, figures_of, with_options

SERVICE_SECONDS, WITHIN_SECONDS = 300, 20
CENTRE = DEFAULT.with_changes(
    {
        "demand.a_month": 24_000,
        "operation.hours": "Mon-Fri 8-20, Sat 9-13",
        "line.service_seconds": SERVICE_SECONDS,
        "target.service_level": 0.8,
        "target.within_seconds": WITHIN_SECONDS,
        "target.shrinkage": 0.25,
        "costs.wage": 17,
    }
)
DEMAND = CENTRE.inputs(YearInputs).week().week.setup.demand
ROWS = {
    "20% more demand": {"demand": "+20%"},
    "a chatbot": {"demand": "-15%", "service": "+10%"},
    "no Saturdays": {"hours": "Mon-Fri 8-20", "moved": "50%"},
    "a lower target": {"service_level": "70%"},
    "two fewer people": {"people": "-2"},
    "overflow sent out": {"people": "-6", "outsource": "4.50"},
    "a pay rise": {"pay": "+4%"},
}
BANK = [str(DATA / "interval_us_bank_5min.csv"), "--handle-time", "240s", "--shrinkage", "30%", "--accept"]
BANKS_OPTIONS = (
    ("Busier", "demand=+20%"),
    ("Chatbot", "demand=-15%", "service=+10%"),
    ("Earlier", "hours=Mon-Fri 7-19", "moved=50%"),
    ("Lower", "service_level=70%"),
    ("Overflow", "people=-80", "outsource=4.50"),
    ("Leaner", "shrinkage=28%"),
)


def a_week_by_plan_day():
    return plan_day(
        arrival_rates=DEMAND.rates,
        service_rate=3600 / SERVICE_SECONDS,
        interval=DEMAND.interval,
        target=Target(service_level=0.8, within=WITHIN_SECONDS / 3600),
    )


def _changed_rows():
    """Today is known already, as it is when a row is edited."""
    todays = Memory()
    with todays.in_use():
        people = figures_of(compared(with_options(CENTRE, {})))["Today"]["People"]
    for name, said in ROWS.items():
        workspace = with_options(CENTRE, {name: said})

        def row(workspace=workspace):
            with Memory(behind=todays).in_use():
                meeting = Meeting(workspace.inputs(CompareInputs))
                meeting.work_out_all()
                assert not any(isinstance(each, str) for each in meeting.results.values())

        def sentence(workspace=workspace):
            with Memory(behind=todays).in_use():
                compared(workspace)

        took, one_plan = in_turns(row, a_week_by_plan_day)
        ours = f"{seconds(took)}; the sentence after {seconds(timed(sentence)[0])}"
        what = f"A week for {people} people with {name}"
        yield Row(what, ours, f"plan_day {seconds(one_plan)}", took / one_plan, 3, at_most=True)


def _command(*arguments):
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()) as said:
        assert not main(arguments), said.getvalue()


def options():
    yield from _changed_rows()
    flags = [word for each in BANKS_OPTIONS for word in ("--option", *each)]
    comparing = ("compare", *BANK, "--pay", "17", "--json", *flags)
    with tempfile.TemporaryDirectory() as folder:
        runs = {
            "Today and six options for the bank": comparing,
            "The same, with each choice in the busier case": (*comparing, "-o", f"{folder}/options.xlsx"),
        }
        for what, arguments in runs.items():
            took, one_plan = in_turns(
                partial(_command, *arguments), partial(_command, "plan", *BANK, "--day", "week"), 2
            )
            yield Row(what, seconds(took), f"its plan {seconds(one_plan)}", took / one_plan, 8, at_most=True)
