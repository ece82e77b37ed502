"""The pages and their addresses."""

from pathlib import Path
from typing import NoReturn

import streamlit as st

from queueing_ui.kit.topic import Topic
from queueing_ui.workspace.topics import TOPICS

_PACKAGE = Path(__file__).parent
# In a wheel the scripts travel inside the package, under a name that Streamlit does not claim.
SCRIPTS = _PACKAGE / "page_scripts" if (_PACKAGE / "page_scripts").is_dir() else _PACKAGE.parent / "pages"


def page_of(topic: Topic) -> st.Page:
    script = SCRIPTS / f"{topic.name}.py"
    return st.Page(script, title=topic.title, url_path=topic.address or None, default=not topic.address)


def menu() -> dict[str, list[st.Page]]:
    groups: dict[str, list[st.Page]] = {}
    for topic in TOPICS.values():
        groups.setdefault(topic.group, []).append(page_of(topic))
    return groups


def go_to(name: str) -> NoReturn:
    st.switch_page(page_of(TOPICS[name]))
