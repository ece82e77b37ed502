"""The floor: one slider and three trivial charts, served with the dashboard's own settings."""

import pandas  # noqa: F401  Plotly fails on a first visit while another visitor's thread is importing this
import plotly.graph_objects as go
import streamlit as st

st.set_page_config(layout="wide")
if "simulate.customers" in st.query_params:
    from queueing_core import Station, simulate

    simulate(Station(arrival_rate=5, service_rate=2, servers=3, mean_patience=10), 50_000_000)
value = st.sidebar.slider("Arrivals per minute", 0.0, 10.0, 5.0, 0.1)
st.markdown(f"{st.query_params.get('customers_are')} {value}")
for place, column in enumerate(st.columns(3)):
    figure = go.Figure(go.Scatter(x=[0, 1, 2], y=[place, value, 1]), layout={"height": 320})
    column.plotly_chart(figure, key=f"chart {place}")
