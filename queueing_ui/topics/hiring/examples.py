"""Worked cases for Hiring."""

from queueing_ui.kit.topic import Example
from queueing_ui.topics.operation.changes import only_a_volume, serving_in

EXAMPLES = (
    Example(
        "Call centres",
        "Next year's hires",
        "27,000 calls a month grow by 3% a month and peak in November. Of 55 people, 4% leave each month.",
        {
            "hiring": {
                "growth": 0.03,
                "attrition": 0.04,
                "staff": 55,
                "season": 0.1,
                "peak_month": "November",
                "lead": 1,
                "ramp": "0%, 60%, 90%",
                "max_class": 10,
                "hiring_cost": 2500,
                "max_overtime": 0.05,
                "by_period": [("August", "", "", "38%")],
            },
            "demand": only_a_volume(27_000),
            "operation": {"hours": "Mon-Sun 8-20", "week_hours": 40},
            "line": serving_in(480),
            "target": {"service_level": 0.8, "within_seconds": 20, "shrinkage": 0.3},
            "costs": {"wage": 22},
        },
    ),
    Example(
        "Health",
        "Nurses for a growing clinic",
        "3,000 visits a month take 20 minutes each, with more in winter. A nurse takes three months to find.",
        {
            "hiring": {
                "growth": 0.015,
                "attrition": 0.015,
                "staff": 14,
                "season": 0.12,
                "peak_month": "January",
                "first_month": "April",
                "lead": 3,
                "ramp": "50%",
                "hiring_cost": 6000,
                "max_overtime": 0.05,
            },
            "demand": only_a_volume(3000),
            "operation": {"hours": "Mon-Fri 8-18", "week_hours": 37.5},
            "line": serving_in(1200),
            "target": {"service_level": 0.8, "within_seconds": 900, "shrinkage": 0.22},
            "costs": {"wage": 42},
        },
    ),
)
