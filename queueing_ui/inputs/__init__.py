"""Every input, defined once, and the workspace that holds them. Imports no Streamlit."""
