"""Who has to be there, as in "1 supervisor whenever open; 2 nurses Mon-Fri 8-12", and the roles that somebody
has."""

import re
from itertools import islice, product
from typing import NamedTuple

from queueing_core.text.absence import NIGHT, Absence, IsOpen, read_absences, write_absences
from queueing_core.text.clock import Stretch
from queueing_core.text.days import read_days
from queueing_core.text.scanner import Ambiguous, Unreadable, if_readable, one_of, simplified

_WANTED = "give a number, a role and when, such as 1 supervisor whenever open; 2 nurses Mon-Fri 8-12"
_COUNTS = {"a": 1, "an": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6}
_COUNT = rf"(?:\d{{1,4}}|{'|'.join(_COUNTS)})"
_BETWEEN_NEEDS = rf"(?i);|(?:,|,? and) (?=(?:at least )?{_COUNT} (?!(?:am|pm|to|until)\b)[^\W\d_])"
_ALWAYS = re.compile(
    r"(?i),? (?:on(?: duty)? |in |present )?(?:(?:whenever|when|while) (?:we are |it is |we're )?open|always|"
    r"at all times|all the time|(?:on |in )?(?:every|each|per) shift|24/7)\.?$"
)
_BEFORE_THE_TIMES = re.compile(r"(?i)(?: (?:on duty|present|on|at|in the|in|during|for|every))*[,:]?$")
_NOT_OF_A_NAME = re.compile(
    r"(?i)\d ?[-–:] ?\d|[,;]|\b(?:when\w*|except|not|unless|only|if|before|after|until|or)\b"
    r"|\b(?:at|from|between|during|each|every|per|daily|(?:to|for|on) (?:the )?(?:open|clos)\w*)\b"
)
_THE_WHOLE_NIGHT = Stretch(22, 30)
_LONGEST_NAME = 40
_MOST_TRIED = 16  # readings of one text


class RoleNeed(NamedTuple):
    """At least so many `people` with this `role`, at these `times`, or with none whenever it is open."""

    people: int
    role: str
    times: tuple[Absence, ...] = ()


def role_key(name: str) -> str:
    """The same for "Senior nurses" and "senior nurse", and for "keyholder" and "key-holders"."""
    return (
        re.sub(r"[\W_]+", "", re.sub(r"(?:(?<=ss)es|(?<=[cs]h)es|(?<!s)s)\b", "", simplified(name))) or name
    )


def read_role_names(text: str) -> list[str]:
    return [name for each in re.split(r"[,;/+&]|\band\b", text) if (name := " ".join(each.split()))]


def _times_in(text: str, is_open: IsOpen | None) -> list[tuple[Absence, ...]]:
    """Each reading. Somebody who is needed at night is needed through it."""
    try:
        readings = [read_absences(text, is_open, keeps_the_day=True)]
    except Ambiguous as doubt:
        readings = [read_absences(reading) for reading in doubt.readings]
    except Unreadable:
        return []
    says_night = "night" in text.lower()
    return [
        tuple(
            each._replace(stretch=_THE_WHOLE_NIGHT) if says_night and each.stretch == NIGHT else each
            for each in times
        )
        for times in readings
    ]


def _needs_in(line: str, is_open: IsOpen | None) -> list[RoleNeed]:
    """Each reading. The times are the longest end of the line that can be read as such."""
    counted = re.match(rf"(?i)(?:at least )?({_COUNT})(?: ?x)? ", line)
    people = (_COUNTS.get(counted[1].lower()) or int(counted[1])) if counted else 1
    role, readings = line[counted.end() if counted else 0 :], [tuple[Absence, ...]()]
    if always := _ALWAYS.search(role):
        role = role[: always.start()]
    else:
        for space in re.finditer(" ", role):
            if times := _times_in(role[space.end() :], is_open):
                role, readings = role[: space.start()], times
                break
    role = _BEFORE_THE_TIMES.sub("", role, count=1)
    is_a_name = (
        re.search(r"[^\W\d_]", role) and not _NOT_OF_A_NAME.search(role) and len(role) <= _LONGEST_NAME
    )
    is_negated = re.search(r"(?i)\b(?:no|not|never)\b", line)
    has_a_weekday = any(len(word) > 2 and if_readable(read_days, word) for word in role.split()[1:])
    if not people or has_a_weekday or not is_a_name or is_negated or if_readable(read_absences, role):
        raise Unreadable("The text", line, _WANTED)
    return [RoleNeed(people, role, times) for times in readings]


def read_role_needs(text: str, is_open: IsOpen | None = None) -> list[RoleNeed]:
    """
    >>> write_role_needs(read_role_needs("a supervisor, 2 senior nurses on Sat mornings"))
    '1 supervisor whenever open; 2 senior nurses Sat 00:00-12:00'
    """
    lines = [
        line.strip()
        for line in re.split(_BETWEEN_NEEDS, " ".join(text.replace("\n", ";").split()))
        if line.strip()
    ]
    if not lines:
        raise Unreadable("The text", text, _WANTED)
    readings = islice(product(*(_needs_in(line, is_open) for line in lines)), _MOST_TRIED)
    return one_of(text, {write_role_needs([*needs]): [*needs] for needs in readings})


def write_role_needs(needs: list[RoleNeed]) -> str:
    lines = []
    for people, role, times in needs:
        when = [write_absences([each]) for each in times] or ["whenever open"]
        lines += [f"{people} {role} {each}" for each in when]
    return "; ".join(lines)
