"""Options, made as the table on Compare makes them."""

from queueing_ui.kit.option import Option
from queueing_ui.topics.compare import answer as compare
from queueing_ui.topics.compare.inputs import CompareInputs


def with_options(workspace, options, yardstick="year"):
    """`options` has the changes of each, by name."""
    section = workspace.compare.changed(showing=yardstick)
    for name, said in options.items():
        section = section.adding(Option(0, yardstick, name, said=tuple(said.items())))
    return workspace.with_sections(compare=section)


def compared(workspace):
    return compare.answer(workspace.inputs(CompareInputs))


def rows_of(answer):
    return {each.row.name: each for each in answer.case.shown}


def figures_of(answer):
    """By row, and then by column."""
    return {
        name: {label: own.value for label, own in each.figures.items()}
        for name, each in rows_of(answer).items()
    }
