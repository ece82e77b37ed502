"""Worked cases for Teams."""

from typing import Any

from queueing_ui.kit.topic import Example


def _teams(
    streams: list[tuple[str, ...]], teams: list[tuple[str, ...]], skills: list[tuple[str, str]]
) -> dict[str, Any]:
    return {"teams": {"streams": streams, "teams": teams, "skills": skills}}


EXAMPLES = (
    Example(
        "Call centres",
        "Support in two languages",
        "Those who speak Spanish cost more, and take English calls when none of their own are waiting.",
        _teams(
            [("English", "240", "5 min"), ("Spanish", "60", "5 min")],
            [
                ("English desk", "23", "English", "", "", "", "20"),
                ("Bilingual desk", "8", "Spanish", "yes", "", "", "23"),
            ],
            [("Bilingual desk", "English")],
        )
        | {"target": {"service_level": 0.8, "within_seconds": 20}},
    ),
    Example(
        "Public services",
        "Airline check-in",
        "One business desk and three economy. The business desk takes economy passengers when it is idle.",
        _teams(
            [
                ("Business", "6", "3 min", "", "", "", "80%", "3 min"),
                ("Economy", "54", "3 min", "", "", "", "80%", "10 min"),
            ],
            [("Business desk", "1", "Business", "yes"), ("Economy desks", "3", "Economy")],
            [("Business desk", "Economy")],
        ),
    ),
    Example(
        "Health",
        "Triage at a clinic",
        "Five clinicians see everyone, the urgent first. Clear the priorities to see what that does to "
        "the rest.",
        _teams(
            [
                ("Urgent", "2", "20 min", "", "", "2", "90%", "10 min"),
                ("Soon", "4", "20 min", "", "", "1", "80%", "15 min"),
                ("Routine", "6.5", "20 min", "", "", "", "80%", "1 h"),
            ],
            [("Clinicians", "5")],
            [("Clinicians", "Urgent"), ("Clinicians", "Soon"), ("Clinicians", "Routine")],
        ),
    ),
)
