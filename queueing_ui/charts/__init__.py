"""Results drawn as Plotly figures. These call neither Streamlit nor a solver."""
