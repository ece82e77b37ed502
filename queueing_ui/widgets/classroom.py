"""The view for a slide, and a QR code with which a room opens it on their phones."""

import ipaddress
from urllib.parse import urlencode, urlsplit

import segno
import streamlit as st

from queueing_ui.widgets.visit import this_visit

_HOW_TO_SHARE = (
    "Phones cannot reach this address: it works on this computer only. To let a room follow:\n\n"
    "1. Start Queue Planner again with `--host 0.0.0.0`. Anyone on your network can then use it.\n"
    "2. Find this computer's IP address in its network settings, such as 192.168.1.20.\n"
    "3. Put that in place of `localhost` or `127.0.0.1` in the address bar. The QR code then appears here."
)


def link(embedded: bool = False, parameters: dict[str, str] | None = None) -> str:
    query = urlencode((parameters or this_visit().address) | ({"embed": "true"} if embedded else {}))
    return (st.context.url or "") + (f"?{query}" if query else "")


def is_for_this_computer(address: str) -> bool:
    """
    >>> [is_for_this_computer(f"http://{host}/") for host in ("localhost", "[::1]", "0.0.0.0", "10.0.0.7")]
    [True, True, True, False]
    """
    host = urlsplit(address).hostname or "localhost"
    try:
        number = ipaddress.ip_address(host)
    except ValueError:
        return host.split(".")[-1] == "localhost"
    return number.is_loopback or number.is_unspecified


def button(label: str) -> None:
    with st.popover(label, icon=":material/qr_code:", key="classroom", on_change="rerun") as opened:
        if opened.open:
            panel()


def panel() -> None:
    address = link(embedded=True)
    if not st.context.is_embedded:
        st.link_button("Open with no menus, for a slide", address, icon=":material/fullscreen:")
    if is_for_this_computer(address):
        st.caption(_HOW_TO_SHARE)
        return
    try:
        code = segno.make(address, error="l", micro=False)
    except segno.DataOverflowError:
        st.caption("This link is too long for a QR code. Remove some options, or send the link itself.")
        return
    picture = code.svg_data_uri(scale=8, light="white")
    st.image(picture, "Each phone gets its own copy of these settings.", 360, alt="QR code of this view")
