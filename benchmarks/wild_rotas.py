"""Real rotas from public repositories, against counts that a model worked out apart from the reader.

`wild_rotas.json` says where each is to be had. Save them under the names given there, and set ROTA_FOLDER.
"""

import json
import os
from collections import Counter
from pathlib import Path

from benchmarks.measuring import Row
from queueing_core import InputError
from queueing_core.data import ROTA_LIST, read_list, rota_in
from queueing_core.text import if_readable, read_rota_cell

HOURS_WITHIN = 0.1


def verdict(rota, truth):
    """ "asked" means that some cells are left to the user, and that all the rest agrees."""
    cells = [if_readable(read_rota_cell, entry.text) for entry in rota.entries]
    lengths = [part.stretch.length for cell in cells if cell for part in cell.parts]
    if len(rota.people) != truth["people"]:
        return f"differs: {len(rota.people)} people, not {truth['people']}"
    if truth["first_date"] not in (None, str(rota.first_date)):
        return f"differs: begins on {rota.first_date}, not {truth['first_date']}"
    if truth["hours"] is None:  # its codes have no key
        return "asked" if None in cells else "differs: its codes are not asked about"
    if len(lengths) != truth["shifts"] or abs(sum(lengths) - truth["hours"]) > HOURS_WITHIN:
        return f"differs: {len(lengths)} shifts of {sum(lengths):g} hours"
    return "asked" if None in cells else "right"


def wild_rotas():
    folder, tally = Path(os.environ.get("ROTA_FOLDER", ".")), Counter()
    for truth in json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8")):
        if (path := folder / truth["file"]).exists():
            try:
                found = verdict(rota_in(read_list(ROTA_LIST, path.name, path.read_bytes())), truth)
            except InputError:
                found = "refused"
            tally[found.partition(":")[0]] += 1
            yield Row(truth["file"], found)
    yield Row("All rotas", ", ".join(f"{count} {found}" for found, count in tally.most_common()))
