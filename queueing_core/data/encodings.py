"""The encoding of a text that does not name it."""

import re

import charset_normalizer

# Each code page with the letters outside ASCII of the languages that use it, commonest first.
_WESTERN = ("éèàêçôâîùûëïœ", "äüöß", "óíáéñúü", "ãçéáíóêõúâàô", "àèùòéì", "åäöé", "åøæé", "ëéïèö")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": ("łężąóśćńź", "íáěéřýžčšůúňťď", "áíýčžéšúľťôňäďó", "éáöőóíüúű", "ăîşţâ", "čšžćđ"),
    "cp1254": ("ıüşçğöiâî",),
    "mac_roman": _WESTERN,
    "cp1251": ("оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъёіїє",),
    "cp1253": ("αοιετσνηυρπκμλςάίόέωδγήύχθφώβξζψϊϋΐ",),
}
_OWN_SCRIPT = ("cp1251", "cp1253")
_SIGNS = "€£°–—‘’“”«»…ºª¿¡·Ø§\xa0"
_EAST_ASIAN = ["cp932", "gb18030", "cp949", "big5"]


def guess_encoding(content: bytes) -> str:
    """The code page in which the words look most like those of one language.

    >>> [guess_encoding(word.encode(page)) for word, page in (("Obsługa", "cp1250"), ("Durée", "mac_roman"))]
    ['cp1250', 'mac_roman']
    """
    first = next(re.finditer(rb"[\x80-\xff]", content)).start()
    sample = content[max(first - 200, 0) : first + 200_000]
    text = sample.decode("utf-8", "replace")
    if len(re.findall(r"[^\0-\x7f\ufffd]", text)) >= 2 * text[:-1].count("\ufffd"):
        return "utf-8"
    words = [
        word for word in dict.fromkeys(re.findall(rb"[A-Za-z\x80-\xff]+", sample)) if not word.isascii()
    ][:300]
    scores = {
        page: max(
            sum(_likeness(word.decode(page, "replace"), letters, page in _OWN_SCRIPT) for word in words)
            for letters in alphabets
        )
        / len(words)
        for page, alphabets in _ALPHABETS.items()
    }
    scores["cp1252"] += 0.1  # by far the commonest
    best = max(scores, key=scores.__getitem__)
    if scores[best] < 0.5:
        lines = b"\n".join(line for line in sample.splitlines()[:-1] or [sample] if not line.isascii())
        if found := charset_normalizer.from_bytes(lines, cp_isolation=_EAST_ASIAN).best():
            return found.encoding
    return best


def _likeness(word: str, letters: str, own_script: bool) -> float:
    """From 0 to 1. Capitals in the middle of a word, and a mix of scripts, are signs of the wrong page."""
    pieces = [piece for piece in re.split(f"[{_SIGNS}]", word) if not piece.isascii()]
    if not pieces:
        return 0.3 if re.search(r"\w[^\w’\xa0–]\w", word) else 0.7
    word = "".join(pieces)
    foreign = [sign.lower()[0] for sign in word if not sign.isascii()]
    is_all_foreign = len(foreign) == len(word)
    if len(word) > 2 and is_all_foreign != own_script:
        return 0.0
    if len(pieces) == 1 and not (word.isupper() or word[1:].islower() or len(word) == 1):
        return 0.2
    return sum(1 - 0.5 * letters.index(sign) / len(letters) for sign in foreign if sign in letters) / len(
        foreign
    )
