"""Inputs that one line and the day plan each keep, though they mean the same."""

from queueing_ui.workspace.sections import Workspace

_SHARED = ("service_seconds", "service_cv", "patience_seconds")
_PLANNED_BY_THE_DAY = (5, 7200)  # service times, in seconds


def in_step(before: Workspace, after: Workspace) -> Workspace:
    """With a change to one copied to the other, unless the user has set them apart.

    A copy is only assumed, so that what a file measures still comes first. The example line is left alone,
    since its demand would not fit another service time.
    """
    line, (shortest, longest) = after.line, _PLANNED_BY_THE_DAY
    if line.population or not line.words.people:
        return after
    for source, follower in (("line", "day"), ("day", "line")):
        own, theirs = getattr(after, source), getattr(after, follower)
        if not shortest <= own.service_seconds <= longest or (follower == "line" and line.is_example):
            continue
        for name in _SHARED:
            was, now = before.get(f"{source}.{name}"), getattr(own, name)
            is_new = own.is_given(name) and (now != was or not before.is_given(f"{source}.{name}"))
            if (
                not is_new
                or now == getattr(theirs, name)
                or (follower == "day" and after.day.times_are_in_table)
            ):
                continue
            if not theirs.is_given(name):
                after = after.assuming(follower, **{name: now})
            elif getattr(theirs, name) == was:
                after = after.changed(follower, **{name: now})
    return after
