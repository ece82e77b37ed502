import numpy as np
import pytest

from queueing_core import Station, simulate
from queueing_core.models import rough_occupancy


@pytest.mark.parametrize(
    ("load", "servers", "cv"), [(2.5, 3, 0.3), (2.5, 3, 1.8), (1.2, 2, 2.5), (9, 10, 0.6), (90, 100, 1.5)]
)
def test_it_is_near_a_long_simulation_and_has_the_mean_length_of_line(load, servers, cv):
    station = Station(arrival_rate=load, service_rate=1, servers=servers, service_cv=cv)
    simulated, rough = simulate(station, 2_000_000), rough_occupancy(station).between(0, 2000)
    assert rough.sum() == pytest.approx(1, abs=1e-6)
    assert np.abs(rough.cumsum() - simulated.probabilities(2000).cumsum()).max() < 0.06
    assert rough @ np.maximum(np.arange(2001) - servers, 0) == pytest.approx(simulated.Lq, rel=0.1)


@pytest.mark.parametrize("others", [{}, {"service_cv": 2, "capacity": 9}, {"service_cv": 2, "arrival_cv": 2}])
def test_there_is_none_where_it_is_not_needed_or_does_not_hold(others):
    assert rough_occupancy(Station(arrival_rate=2.5, service_rate=1, servers=3, **others)) is None
