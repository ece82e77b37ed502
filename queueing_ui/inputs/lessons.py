"""The controls of the lessons."""

from dataclasses import replace
from typing import Annotated

from queueing_ui.inputs.line import SERVERS, SERVICE_CV, SERVICE_TIME
from queueing_ui.inputs.spec import Section, Spec

MEASURES = {"L": "In the system (L)", "Lq": "In line (Lq)", "W": "Total time (W)", "Wq": "Wait (Wq)"}
MEASURE = Spec("Show", kind="choice", choices=MEASURES)
LOAD = Spec(
    "Utilization",
    "The share of time that servers are busy: work arriving over work they could do, λ/(cμ).",
    "share",
    "ρ",
    low=0.01,
    high=0.9999,
    slider=(0.01, 0.99),
)
FEW_SERVERS = replace(SERVERS, blank="", high=100_000)


class BlowUp(Section):
    load: Annotated[float, LOAD] = 0.9
    servers: Annotated[int, FEW_SERVERS] = 1
    service_cv: Annotated[float, SERVICE_CV] = 1.0
    service_seconds: Annotated[float, SERVICE_TIME] = 360.0
    measure: Annotated[str, MEASURE] = "L"
    against: Annotated[
        str, Spec("Compare", kind="choice", choices={"cv": "Variability", "servers": "Team size"})
    ] = "cv"
    log: Annotated[bool, Spec("Logarithmic scale", kind="flag")] = False
    first_load: Annotated[float, replace(LOAD, label="Start the table at", slider=None)] = 0.5


class Pooling(Section):
    load: Annotated[float, LOAD] = 5 / 6
    servers: Annotated[int, replace(FEW_SERVERS, low=2, slider=(2, 20))] = 3
    service_seconds: Annotated[float, SERVICE_TIME] = 30.0
    measure: Annotated[str, MEASURE] = "Wq"
