"""The words that a rota has beside its names and times, in lower case and without accents."""

import re
from collections.abc import Iterable

from queueing_core.data import words
from queueing_core.text.scanner import simplified

_MOST_QUOTED = 6
_LONGEST_QUOTED = 40  # characters


class Phrases:
    def __init__(self, *patterns: str) -> None:
        self._pattern = re.compile(rf"(?<![a-z])(?:{'|'.join(patterns)})(?![a-z])")

    def are_in(self, text: str) -> bool:
        return bool(self._pattern.search(simplified(text)))

    def are_all_of(self, text: str) -> bool:
        return bool(self._pattern.fullmatch(simplified(text).strip(" :.*()[]-")))


TOTAL = Phrases(
    rf"{words.TOTAL}.*|.* totals?|(?:paid |daily |labou?r |scheduled )?(?:hours|hrs|costs?|wages)",
    r"head ?count|cover(?:age)?|(?:staff |people )?(?:on duty|needed|required)|budget|sales|forecast",
)
NOTE = Phrases(
    r"(?:day |daily )?(?:notes?|comments?|remarks?|events?)|(?:opening|store|shop|trading) (?:hours|times)",
    r"opening|deliver(?:y|ies)|notas?|observaciones|bemerkung(?:en)?|remarques?|uwagi|备注|הערות",
)
NOBODY = Phrases(
    r"(?:open|unassigned|unfilled|vacant|empty|unallocated|available)(?: ?shifts?)?(?: \d+)?",
    r"vacancy|tb[acd]|nobody|\?+",
)
CALLED_OFF = Phrases(r"cancell?ed|deleted|declined|rejected|removed|void")
GOES_AHEAD = Phrases(r"published|confirmed|scheduled|approved|accepted|assigned|active|filled|working|ok|yes")
KEY = Phrases(
    r"(?:shift )?(?:key|legend|codes?|timings)|shift times|key to .*",
    r"leyenda|legenda|legende|codigos?|kurzel|keterangan",
)
WEEK = Phrases(r"week|wk|w/?[ceb]|semana|semaine|woche|kw|settimana|tydzien|vecka|viikko")
WEEK_NUMBERS = Phrases(r"(?:week|wk|w|semana|semaine|woche|kw|settimana|vecka|v)(?: ?(?:\d+|no|number))?")
BEGINNING = Phrases(r"commencing|beginning|starting|starts|w/?[cb]|week of|from|del|du|vom|ab|dal")
ENDING = Phrases(r"ending|ends|ended|w/e")
PRINTED = Phrases(r"print\w*|updated?|issued|created|generated|revised|exported|version|utskrivet|stand")
SHIFT_NAME = Phrases(
    r"earl(?:y|ies)|lates?|nights?|days?|mornings?|afternoons?|evenings?|mid(?:dle)?|twilight|swing|shift",
    r"open(?:ing|er)?|clos(?:e|ing|er)|am|pm|on.?call|manana|tarde|noche|turno|manha|noite|diurno|noturno",
    r"plantao|matin|midi|soir|nuit|garde|(?:fruh|spat|nacht|tag)(?:dienst|schicht)?|mattina|pomeriggio|notte",
    r"pagi|siang|malam|[早中晚夜白]班|משמרת",
)
SECTION = Phrases(
    r"(?:\w+ )?(?:team|staff|crew|department|dept|shift)(?: \w{1,2})?|management|kitchen|bar|floor|tills",
    r"(?:front|back) of house|[fb]oh|reception|admin|office|warehouse|(?:full|part).?time(?:rs)?|days|nights",
    r"(?:manager|supervisor|nurse|doctor|server|cashier|assistant|agent|chef|cook|host|driver|cleaner)s",
)
AWAY_FROM_CUSTOMERS = Phrases(r"training|course|study|meeting|admin|induction|stock ?take|inventory")
# Beside times, these may change whether or when somebody works. So they are never set aside.
CHANGES_A_SHIFT = Phrases(
    r"off|leave|a/l|al|hols?|holiday|vacation|pto|away|sick|ill|absent|lunch|break|unpaid|no|not|or|maybe",
    r"on.?call|stand.?by|cancell?ed|swap\w*|tb[acd]|(?:un)?availab\w+|request\w*|until|till|close|finish|late",
    r"except|[ap]\.?m|urlaub|krank|pause|pausa|ferie|conges?|vacaciones|\?",
)

# From Monday on. A run of headings is matched by their beginnings, so initials will do.
WEEKS_IN_WORDS = tuple(
    week.split()
    for week in (
        "monday tuesday wednesday thursday friday saturday sunday",
        "m t w r f s u",
        "lunes martes miercoles jueves viernes sabado domingo",
        "l m x j v s d",
        "segunda terca quarta quinta sexta sabado domingo",
        "lundi mardi mercredi jeudi vendredi samedi dimanche",
        "montag dienstag mittwoch donnerstag freitag samstag sonntag",
        "lunedi martedi mercoledi giovedi venerdi sabato domenica",
        "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
        "poniedzialek wtorek sroda czwartek piatek sobota niedziela",
        "pn wt sr czw pt sb nd",
        "senin selasa rabu kamis jumat sabtu minggu",
        "mandag tisdag onsdag torsdag fredag lordag sondag",
        "mandag tirsdag onsdag torsdag fredag lørdag søndag",
        "maanantai tiistai keskiviikko torstai perjantai lauantai sunnuntai",
        "一 二 三 四 五 六 日",
        "周一 周二 周三 周四 周五 周六 周日",
        "星期一 星期二 星期三 星期四 星期五 星期六 星期日",
        "月曜日 火曜日 水曜日 木曜日 金曜日 土曜日 日曜日",
        "월요일 화요일 수요일 목요일 금요일 토요일 일요일",
        "שני שלישי רביעי חמישי שישי שבת ראשון",
    )
)


def quoted(texts: Iterable[str]) -> str:
    """The first few that differ.

    >>> quoted(["Bar", "Floor", "Bar"])
    '“Bar”, “Floor”'
    """
    distinct = list(dict.fromkeys(texts))
    shown = ", ".join(f"“{text[:_LONGEST_QUOTED]}”" for text in distinct[:_MOST_QUOTED])
    others = len(distinct) - _MOST_QUOTED
    return f"{shown} and {others} more" if others > 0 else shown
