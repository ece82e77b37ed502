"""What headers and outcome values usually say, in the languages that exports most often come in."""

import re
import unicodedata

from queueing_core.base.spelling import SECONDS_IN

# Each is matched from the start of a word. A trailing space closes the word.
_MEANINGS = {
    "id": (
        "id |no |nr |num |number$|index|rownames|row |unnamed|ticket|phone|tel |ani |ref |code|"
        "priority|week|year|month|day |hour |minute "
    ),
    "rate": (
        "rate|pct|percent|share|level|sl |occupancy|ratio|quote|taux|tasa|within|forecast|max|longest|"
        "minim|(?<=^ )min "
    ),
    "birth": "dob |birth|geburt|naissance|nacimiento",
    "group": "queue|skill|split|team|group|grupo|warteschlange|cola ",
    "talk": "talk|acd time|gesprach|conversa|通話|разговор",
    "phone": "phone|caller$|tel |telef|ani |dnis|number$|nummer$|numero",
    "aside": (
        r"short|outbound|outgoing|extn out|ausgehend|sortant|salient|transfer|consult|callback|(in|"
        r"after|under|over) \d"
    ),
    "tally": "count |number of|holds|times ",
    "printed": "print|generat|export|creat|run |erstellt|gedruckt|imprim",
    "date": "date|datum|fecha|data |tanggal|day |tag |jour|dia |日付|日期|дата",
    "arrival": (
        "arriv|ankunft|eingang|llegada|chegada|entr|enter|joined|queued|enqueue|created|check ?in|"
        "offered|received|initiat|antri|datang|kedatangan|到着|受付|到达|приб"
    ),
    "start": (
        "start|begin|answer|connect|served|called|seen|pick|accept|debut|inicio|annahme|mulai|"
        "dilayani|開始|开始|начал"
    ),
    "end": (
        "end|finish|exit|leav|left|depart|complet|done|disconnect|hang ?up|clos|stop|fin |selesai|"
        "salida|終了|结束|конец|оконч"
    ),
    "queue": "queue|q |wait|hold",
    "served": "ser |serv|agent|talk",
    "interval": (
        "interval|period|slot|time|hour|zeit|uhr|stunde|heure|hora|jam |tranche|franja|時間|时间|время"
    ),
    "wait": (
        "wait|queue (time|dur|sec|min)|q time|time in queue|time to answer|delay|asa |answer speed|"
        "speed of answer|speed ans|queue answer|ringing|ring (time|dur|sec)|warte|attente|espera|"
        "attesa|wacht|tunggu|待ち|等待|ожидан"
    ),
    "speed": "asa |answer speed|speed of answer|speed ans|queue answer",
    "handled": "handled",
    "ring": "ring",
    "handle": (
        "handl|aht|service|ser time|serv |bearbeitung|bedien|traitement|dmt |tmo |servicio|atencion|"
        "atendimento|gestione|afhandel|layanan|処理|处理|обслуж"
    ),
    "piece": (
        "talk|hold|wrap|acw|after call|after contact|acd time|gesprach|nachbearb|nacharbeit|conversa|"
        "通話|разговор"
    ),
    "length": (
        "time|dur|length|aht|dauer|zeit|temps|tiempo|tempo|tijd|avg|average|mean|sec|min|ms |s |時間|время"
    ),
    "duration": "dur|length|dauer",
    "average": "avg|average|mean|aht|asa |durchschn|mittl|moy|prom|medi|gem |dmt |tmo |平均|средн",
    "total": "total|sum |summe|gesamt",
    "offered": (
        "offer|incoming|inbound|present|queued|receiv|arriv|angebot|eingehend|recu|recib|ofrecid|"
        "entrant|aangeboden"
    ),
    "count": (
        "calls|contacts|count|volume|customers|patients|visit|attend|demand|chats|tickets|orders|"
        "passengers|n |anrufe|anzahl|kunden|appels|nombre|llamadas|chamadas|chiamate|oproepen|jumlah|"
        "件数|呼数|来电|звонк|вызов"
    ),
    "answered": (
        "answer|handle|acd |served|angenommen|beantwort|bearbeitet|repondu|traite|atendid|contestad|"
        "rispost|beantwoord|応答"
    ),
    "abandoned": (
        "aban|lost|hang|hung|reneg|gave up|missed|dropped|unanswered|not answered|no answer|unserved|"
        "lwbs|left|balk|abgebroch|aufgelegt|aufleger|verloren|perdu|perdid|abbandon|放棄|放弃|потер"
    ),
    "ignored": "phantom|test |invalid|spam|duplicate|outbound",
    "outcome": "outcome|status|result|disposition|ergebnis|estado|statut|結果",
    "server": "server|agent|operator|clerk|teller|staff|employee|counter|desk|mitarbeiter|conseiller",
    "staff": "agents|staff|servers|operators|fte|mitarbeiter",
}


def _alternatives(words: str) -> list[str]:
    return re.split(r"\|(?![^(]*\))", words)


_PATTERNS = {
    meaning: re.compile(
        "|".join(
            part if not part.isascii() else " " + part.replace("$", " $") for part in _alternatives(words)
        )
    )
    for meaning, words in _MEANINGS.items()
}
PIECES = {
    "year": "year yr yyyy jahr annee ano anno tahun 年",
    "month": "month mon mo monat mois mes mese bulan 月",
    "day": "day dd dom tag jour dia giorno 日",
    "hour": "hour hr hh stunde heure hora ora jam 時",
    "minute": "minute min minuto menit 分",
}
TOTALS = (
    r"(?:grand |sub ?|overall |daily |day )?(?:totals?|totale|totaal|totaux|sum|summe|summary|"
    r"gesamt\w*|average|avg|mean|合計|合计|итого|всего)\b.*"
)
YES = (
    "1",
    "1.0",
    "true",
    "yes",
    "y",
    "x",
    "ja",
    "oui",
    "si",
    "sí",
    "sì",
    "sim",
    "wahr",
    "vrai",
    "verdadero",
    "t",
)
NO = ("", "-", "0", "0.0", "false", "no", "n", "nein", "nee", "non", "não", "falsch", "faux", "falso", "f")


def plain(name: str) -> str:
    """
    >>> plain("AvgHandleTime_(Sec)"), plain("Gesprächsdauer")
    ('avg handle time sec', 'gesprachsdauer')
    """
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).replace("%", " pct ").replace("Ø", " avg ")
    letters = "".join(
        sign for sign in unicodedata.normalize("NFKD", name) if not "\u0300" <= sign <= "\u036f"
    )
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", letters).casefold()))


def says(name: str, *meanings: str) -> bool:
    return any(_PATTERNS[meaning].search(f" {plain(name)} ") for meaning in meanings)


def unit_in(name: str) -> float | None:
    """The seconds in the unit that a header names.

    >>> unit_in("AHT (ms)"), unit_in("wait_min"), unit_in("Min wait")
    (0.001, 60.0, None)
    """
    found = [
        SECONDS_IN[word]
        for word in plain(name).split()[1:]
        if word in SECONDS_IN and word not in ("day", "d")
    ]
    return found[0] if found else SECONDS_IN.get(plain(name)) if len(name) > 3 else None
