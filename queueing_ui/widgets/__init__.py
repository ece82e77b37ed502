"""The Streamlit side: controls that edit the workspace, and the display of answers."""
