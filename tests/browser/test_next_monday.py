"""A week is planned from a real log, saved, and followed by the next."""

import re

import pandas as pd
import pytest

from tests.support import ROOT

LOG = ROOT.parent / "shared" / "data" / "log_technion_bank_1999-02.tsv"
pytestmark = [pytest.mark.long, pytest.mark.skipif(not LOG.exists(), reason="the public files are not here")]


def part_of_the_log(path, first, last):
    rows = pd.read_csv(LOG, sep="\t", dtype=str)
    rows = rows[rows["date"].between(first, last)]
    rows.to_csv(path, sep="\t", index=False)
    return path, rows


def test_a_week_is_planned_saved_added_to_and_rolled_on(visit, tmp_path):
    so_far, _ = part_of_the_log(tmp_path / "february.tsv", "990201", "990220")
    week, rows = part_of_the_log(tmp_path / "week.tsv", "990221", "990227")
    planner = visit().open("/forecast?format=4&target.service_level=0.8&target.within_seconds=20")
    assert "from Sun 21 Feb to Sat 27 Feb" in planner.upload(so_far).answer
    assert "Week of Sun 21 Feb 1999" in planner.go_to("Rota").text
    planner.click("Download the rota").download("Workbook to print", tmp_path)
    planner.settle().click("Share").page.get_by_text("It holds no row of your uploads").wait_for()
    saved = planner.download("Save workspace", tmp_path)

    monday = visit().open("/").click("I have a file").upload(saved, week)
    monday.page.get_by_text("You planned for").wait_for()
    came, level = (
        int(each.replace(",", ""))
        for each in re.search(r"got ([\d,]+)\. Service was (\d+)%", monday.answer).groups()
    )
    hung_up, waits = rows["outcome"] == "HANG", rows["q_time"].astype(int)
    is_a_call = (rows["outcome"] != "PHANTOM") & ~(hung_up & (waits == 0))
    assert came == pytest.approx(is_a_call.sum(), rel=0.005)
    assert level == pytest.approx(100 * (~hung_up & (waits <= 20))[is_a_call].mean(), abs=1)
    assert "Week of Sun 28 Feb 1999" in monday.settle().click("Next: the rota").text
