"""The script that Streamlit runs: what surrounds every page."""

import streamlit as st

from queueing_ui import navigation
from queueing_ui.assets import asset
from queueing_ui.widgets import classroom, display, state, toolbar
from queueing_ui.workspace.topics import TOPICS

has_menus = not st.context.is_embedded
page = st.navigation(navigation.menu(), position="top" if has_menus else "hidden")
current = next(topic for topic in TOPICS.values() if topic.title == page.title)
st.set_page_config(f"{current.title} · Queue Planner", asset("icon.svg"), "wide", 330)
styles = ["style.css", "live.css", "print.css", *([] if has_menus else ["embedded.css"])]
st.html(f"<style>{''.join(map(asset, styles))}</style>")
scripts = ["focus.js", "history.js", "downloads.js"]
st.html(f"<script>{''.join(map(asset, scripts))}</script>", unsafe_allow_javascript=True)
# Only a page with a timer reruns when it reconnects. Without that, a restarted server drops the next edit.
st.fragment(lambda: None, run_every="24h")()
left_out = state.begin_page(current.name)
if has_menus:
    st.logo(asset("logo.svg"), icon_image=asset("icon.svg"))
    toolbar.show(current, left_out)
else:
    classroom.button("QR code")
    toolbar.notices()
with display.refusals():
    page.run()
