"""Random exponential stations, for property tests."""

from hypothesis import strategies as st

from queueing_core import Station


@st.composite
def stations(draw):
    servers = draw(st.integers(1, 60))
    capacity = draw(st.none() | st.integers(servers, servers + 80))
    population = draw(st.none() | st.integers(1, 150))
    patience = draw(st.none() | st.floats(0.02, 50))
    load = draw(st.floats(0.01, 3 if capacity or population or patience else 0.98))
    return Station(
        arrival_rate=load * servers / (population or 1),
        service_rate=1,
        servers=servers,
        capacity=capacity,
        population=population,
        mean_patience=patience,
    )
