"""From a rota and a call export to a verdict, a mend, a printed sheet and calendars."""

import zipfile

import openpyxl

from tests.browser.driver import ROOT
from tests.ui.today import files


def cells_of(visitor):
    return visitor.page.locator(".live-cells input").evaluate_all("boxes => boxes.map(box => box.value)")


def test_a_rota_is_judged_mended_edited_by_keyboard_and_handed_out(visit, tmp_path):
    history = files.report("calls.csv", days=42, handle_time="300", saturdays=True, size=0.4)
    (tmp_path / history.name).write_bytes(history.content)
    manager = visit("/").click("I have a file").upload(ROOT / "tests/core/data/faults/57_rota_of_times.csv")
    assert "4 people and 18 shifts in 7 days" in manager.text
    assert manager.click("Judge this rota").answer.startswith("Your rota has 4 people for 97 paid hours")
    manager.click("Upload your demand").upload(tmp_path / history.name).click("Next: forecast").go_to("Rota")
    verdict, before = manager.answer, cells_of(manager)
    assert verdict.startswith("Your rota answers") and "A fresh rota with the same people" in manager.text
    assert manager.click("Take").answer != verdict and cells_of(manager) != before

    manager.page.get_by_role("textbox", name="Clerk 1, Thu").click()
    manager.page.keyboard.type("10-4\nsoon\n")
    manager.page.keyboard.press("ArrowRight")
    manager.page.keyboard.type("sick\n")
    assert "Clerk 2 on Thursday is 'soon'" in manager.settle().text
    assert manager.page.evaluate("document.activeElement.ariaLabel").startswith("Clerk 4, Fri")
    manager.type("Clerk 2, Thu", "9-5")
    assert [
        manager.page.get_by_role("textbox", name=name).input_value()
        for name in ("Clerk 1, Thu", "Clerk 3, Fri")
    ] == ["10:00-16:00", "sick"]

    sheet = openpyxl.load_workbook(
        manager.click("Download the rota").download("Workbook to print", tmp_path)
    ).worksheets[0]
    assert (sheet["A1"].value, sheet["E3"].value) == ("Week of Mon 3 Mar 2025", "10:00–16:00")
    archive = zipfile.ZipFile(manager.settle().download("A calendar for each person", tmp_path))
    zone = manager.page.evaluate("Intl.DateTimeFormat().resolvedOptions().timeZone")
    assert len(archive.namelist()) == 4 and f"rota.zone={zone}" in manager.settle().page.url.replace(
        "%2F", "/"
    )

    on_a_phone = visit(manager.page.url, width=390)
    assert on_a_phone.answer == manager.answer and cells_of(on_a_phone) == cells_of(manager)
    assert on_a_phone.page.locator(".live-cells input:visible").count() == 4
    on_a_phone.page.locator(".live-columns").get_by_text("Thu").click()
    assert on_a_phone.page.locator(".live-cells input:visible").first.input_value() == "10:00-16:00"


def test_sharing_a_fresh_rota_puts_it_in_the_link(visit):
    manager = visit("/").example("Seven people at a counter")
    planned = cells_of(manager)
    link = manager.click("Share").page.locator("pre code").first.inner_text()
    assert "rota.shifts=" in link and cells_of(visit(link)) == planned
