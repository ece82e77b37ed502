"""Worked cases for Network."""

from typing import Any

from queueing_ui.kit.topic import Example


def _network(stations: list[tuple[str, ...]], routes: list[tuple[str, ...]], **more: Any) -> dict[str, Any]:
    return {"network": {"stations": stations, "routes": routes, "classes": (), **more}}


EXAMPLES = (
    Example(
        "Shops",
        "Discount store",
        "Of 80 shoppers an hour, 40% help themselves and 60% ask one of three clerks. All pay at one till.",
        _network(
            [
                ("Self-service", "32", "10 min", "unlimited"),
                ("Clerks", "48", "3 min", "3"),
                ("Cashier", "", "40 s", "1"),
            ],
            [("Self-service", "Cashier", "100%"), ("Clerks", "Cashier", "100%")],
        ),
    ),
    Example(
        "Public services",
        "Licence office",
        "58 drivers an hour check in; 15% sit a written test; everyone is photographed.",
        {"network": {}},
    ),
    Example(
        "Factories",
        "Candy line",
        "Three machines in a row, with room for 1,000 pieces before the second and the third. "
        "The first never runs out, and the last packs 50 pieces to a box.",
        _network(
            [
                ("Making", "endless", "10 s", "1", "0.5"),
                ("Wrapping", "", "12 s", "1", "0.5", "1001"),
                ("Boxing", "", "550 s", "1", "0.5", "1001", "", "50"),
            ],
            [("Making", "Wrapping", "100%"), ("Wrapping", "Boxing", "100%")],
        ),
    ),
    Example(
        "Factories",
        "Trucks between shovel and crusher",
        "Nine trucks are loaded by two shovels, drive 20 minutes, and unload at one crusher.",
        _network(
            [
                ("Shovel", "", "5 min", "2"),
                ("Road", "", "20 min", "unlimited"),
                ("Crusher", "", "3 min", "1"),
            ],
            [("Shovel", "Road", "100%"), ("Road", "Crusher", "100%"), ("Crusher", "Shovel", "100%")],
            population=9,
        ),
    ),
)
