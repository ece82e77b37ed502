"""Keep users' text as text."""

import re

_JOINER = "\u2060"  # invisible
# Streamlit turns these into emoji, icons, arrows and links after Markdown's own escapes are undone.
_PATTERNS = re.compile(r":(?=[\w+/-]+:)|:(?=//)|<(?=-)|-(?=[->])|[<>~](?==)|@|www(?=\.)", re.IGNORECASE)

_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": "&#36;", "{": "&#123;", "#": "&#35;"})


def markdown(text: str) -> str:
    r"""
    >>> print(markdown("$5 or *6*"))
    \$5 or \*6\*
    """
    text = _PATTERNS.sub(lambda found: found[0] + _JOINER, " ".join(text.split()))
    text = re.sub(r"[\\`*_\[\]{}<>#|~$&!]|^[-+=]|:(?=[A-Za-z])", r"\\\g<0>", text)
    return re.sub(r"^(\d+)([.)])(?= |$)", r"\1\\\2", text)


def chart(text: str) -> str:
    """Plotly reads tags, entities, TeX between dollars and %{...} templates in every label, and
    Streamlit swaps a code such as #000004 for a colour of its theme.

    >>> chart("<b>x</b> $5")
    '&lt;b&gt;x&lt;/b&gt; &#36;5'
    """
    return text.translate(_ENTITIES)


def csv_cell(text: str) -> str:
    """A leading apostrophe stops a spreadsheet from running the cell as a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) or text[:1] in ("\t", "\r") else text
