"""The names of units, weekdays, months and numbers, in lower case and without accents."""

SECOND, MINUTE, HOUR, DAY, WEEK = 1.0, 60.0, 3600.0, 86400.0, 604800.0
YEAR = 365.25 * DAY
MONTH = YEAR / 12

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip

_UNITS = {
    0.001: "ms msec msecs millis millisecond milliseconds",
    SECOND: (
        "s sec secs second seconds sek sekunde sekunden seg segundo segundos seconde "
        "secondes seconden secondi sekund sekundy detik 秒"
    ),
    MINUTE: "m min mins minute minutes minuten minuto minutos minuti minut minuty menit mn 分",
    HOUR: "h hr hrs hour hours std stunde stunden hora horas heure heures uur jam 時間",
    DAY: "d day days tag tage jour jours",
    WEEK: "week weeks",
}
SECONDS_IN = {word: seconds for seconds, words in _UNITS.items() for word in words.split()}
# After a number these are units too. In a heading they would more likely name a part of a date.
SECONDS_AFTER_A_NUMBER = (
    SECONDS_IN
    | dict.fromkeys(("w", "wk", "wks"), WEEK)
    | dict.fromkeys(("fortnight", "fortnights"), 2 * WEEK)
    | dict.fromkeys(("mo", "mos", "month", "months"), MONTH)
    | dict.fromkeys(("y", "yr", "yrs", "year", "years"), YEAR)
)

# Spanish, Portuguese, French, German, Italian, Dutch, Polish and Indonesian, from Monday on.
_OTHER_WEEKDAYS = (
    "lunes lun segunda seg lundi montag lunedi maandag ma poniedzialek pon pn senin sen",
    "martes mar terca ter mardi dienstag di martedi dinsdag wtorek wt selasa sel",
    "miercoles mie quarta qua mercredi mer mittwoch mi mercoledi woensdag wo sroda sr rabu rab",
    "jueves jue quinta qui jeudi jeu donnerstag do giovedi gio donderdag czwartek czw kamis kam",
    "viernes vie sexta sex vendredi ven freitag venerdi vrijdag vr piatek pia pt jumat jum",
    "sabado sab samedi sam samstag sonnabend sabato zaterdag za sobota sob sabtu",
    "domingo dom dimanche dim sonntag so domenica zondag zo niedziela nie niedz nd minggu",
)
# The same languages, from January on.
_OTHER_MONTHS = (
    "enero janeiro janvier januar gennaio januari styczen stycznia",
    "febrero fevereiro fevrier februar febbraio februari luty lutego",
    "marzo marco mars marz maerz mrz maart mrt marzec marca maret",
    "abril avril aprile kwiecien kwietnia",
    "mayo maio mai maggio mei maj maja",
    "junio junho juin juni giugno czerwiec czerwca",
    "julio julho juillet juli luglio lipiec lipca",
    "agosto aout augustus sierpien sierpnia agustus agt",
    "septiembre setembro septembre settembre wrzesien wrzesnia",
    "octubre outubro octobre oktober ottobre pazdziernik pazdziernika",
    "noviembre novembro novembre listopad listopada",
    "diciembre dezembro decembre dezember dicembre grudzien grudnia desember",
)
_SHORTEST_MONTH = 3


def _by_beginning(names: list[list[str]], shortest: int) -> dict[str, int]:
    """The place of each group of names, by every beginning that only its own names have."""
    places: dict[str, set[int]] = {}
    for place, group in enumerate(names):
        for name in group:
            for length in range(shortest, len(name) + 1):
                places.setdefault(name[:length], set()).add(place)
    return {beginning: found.pop() for beginning, found in places.items() if len(found) == 1}


# From 0 for Monday.
WEEKDAY_NUMBERS = (
    {name: day for day, names in enumerate(_OTHER_WEEKDAYS) for name in names.split()}
    | _by_beginning([[f"{name.lower()}s"] for name in WEEKDAYS], shortest=1)
    | {"weds": 2}
)
# From 1 for January.
MONTH_NUMBERS = {
    name: place + 1
    for name, place in _by_beginning(
        [[name.lower(), *others.split()] for name, others in zip(MONTHS, _OTHER_MONTHS, strict=True)],
        _SHORTEST_MONTH,
    ).items()
}

_UP_TO_NINETEEN = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
SMALL_NUMBERS = {word: number for number, word in enumerate(_UP_TO_NINETEEN.split())}
TENS = {word: 10 * number for number, word in enumerate(_TENS.split(), 2)}
