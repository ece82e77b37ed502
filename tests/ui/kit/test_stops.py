import random

import pytest

from queueing_ui.kit.stops import stops_for
from queueing_ui.workspace.sections import DEFAULT, SPECS
from tests.ui.fuzz import value_for


@pytest.mark.parametrize("path", [path for path, spec in SPECS.items() if spec.slider])
def test_every_stop_is_allowed_and_one_is_the_value_itself(path):
    spec, rng = SPECS[path], random.Random(path)
    for value in [DEFAULT.get(path), *(value_for(spec, DEFAULT.get(path), rng) for _ in range(30))]:
        stops = stops_for(spec, value)
        numbers = [stop for stop in stops if stop is not None]
        assert stops.count(value) == 1 and 2 <= len(stops) <= 1100
        assert numbers == sorted(set(numbers)) and all(spec.check(stop) == stop for stop in stops)
