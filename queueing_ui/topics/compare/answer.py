"""Which of these options is best?"""

from queueing_ui.kit.blocks import Answer
from queueing_ui.topics.compare.inputs import CompareInputs
from queueing_ui.topics.compare.lines import compare_lines
from queueing_ui.topics.compare.plans import compare_plans

TITLE = "Compare"


def answer(inputs: CompareInputs) -> Answer:
    if inputs.compare.showing == "line":
        return compare_lines(TITLE, inputs)
    return compare_plans(TITLE, inputs)
