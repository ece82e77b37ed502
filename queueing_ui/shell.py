"""The script that Streamlit runs: what surrounds every page."""

import streamlit as st

from queueing_ui.assets import asset
from queueing_ui.navigation import PAGES
from queueing_ui.widgets import display, state, toolbar

groups = {entry.group: [each.page() for each in PAGES if each.group == entry.group] for entry in PAGES}
page = st.navigation(groups, position="top")
current = next(entry for entry in PAGES if entry.title == page.title)
st.set_page_config(f"{current.title} · Queue Planner", asset("icon.svg"), "wide", 330)
st.logo(asset("logo.svg"), icon_image=asset("icon.svg"))
st.html(f"<style>{asset('style.css')}</style>")
st.html(f"<script>{asset('sliders.js')}</script>", unsafe_allow_javascript=True)
# Only a page with a timer reruns when it reconnects. Without that, a restarted server drops the next edit.
st.fragment(lambda: None, run_every="24h")()
toolbar.show(current, state.begin_page(current.script))
with display.refusals():
    page.run()
