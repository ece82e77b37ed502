"""An answer as the data that `assets/live.js` draws. All text in it is plain, and is shown as text."""

from typing import Any

from pydantic_core import to_json

from queueing_ui.kit.blocks import Answer, Block, Chart, Figure, Notes, Prompt, Table
from queueing_ui.reports.spreadsheets import table_csv

Scene = dict[str, Any]


def scene_of(answer: Answer) -> Scene:
    bold, rest = answer.lead_in()
    return {
        "sentence": answer.sentence,
        "leadIn": bold,
        "finePrint": " ".join(filter(None, [rest, answer.from_files(), answer.method, answer.whose_figures])),
        "settings": answer.settings(),
        "warnings": list(answer.warnings),
        "isAFirstLook": answer.is_a_first_look,
        "figures": [_figure(figure, answer) for figure in answer.figures],
        "blocks": [block_of(block) for block in answer.blocks],
    }


def as_json(content: object) -> str:
    return to_json(content, inf_nan_mode="null", fallback=lambda number: number.tolist()).decode()


def _figure(figure: Figure, answer: Answer) -> Scene:
    change = "" if figure.change in (None, "same") else str(figure.change)
    tone = "neither"
    if change and figure.better != "neither":
        tone = "better" if change.startswith("+") == (figure.better == "higher") else "worse"
    return {
        "label": figure.label,
        "value": figure.text(),
        "change": change,
        "tone": tone,
        "remark": answer.remark_on(figure),
        "help": figure.help,
    }


def block_of(block: Block) -> Scene:
    match block:
        case Chart():
            return {
                "kind": "chart",
                "title": block.title,
                "figure": block.figure,
                "reading": block.reading,
                "wide": block.wide,
                "large": block.large,
            }
        case Table():
            return {
                "kind": "table",
                "title": block.title,
                "columns": [block.on_screen.get(name, name) for name in block.columns],
                "rows": block.texts(),
                "reading": block.note,
                "csv": table_csv(block).decode(),
                "wide": not block.half,
            }
        case Notes():
            return {"kind": "notes", "title": block.title, "lines": list(block.lines), "wide": True}
        case Prompt():
            return {"kind": "prompt", "title": block.question, "reading": block.answer, "wide": True}
    raise TypeError("A formula belongs in one of the answer's details")
