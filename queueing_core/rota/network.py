"""All the ways through a row of days that keep some rules, as the paths through a small network.

A node stands for all beginnings that leave the same choices, and a step is one day's choice. People are
counted along the steps, so five thousand take no longer to plan than five.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from queueing_core.base import work
from queueing_core.base.caching import cached_property

NOWHERE = -1
_MOST_TRIED = 4_000_000  # choices, in building one network: about a second


class TooManyWays(Exception):
    """The network would take too long to build."""


class Memory(Protocol):
    """What one rule has to remember of the days so far."""

    def after(self, state: Any, day: int, choice: Any) -> Hashable | None:
        """None if that choice breaks the rule."""


@dataclass(frozen=True, eq=False)
class Network:
    """`heads[day][node, choice]` is the next day's node, or `NOWHERE`. Each day's nodes count from 0, and
    every path ends at node 0. `sources` has the first day's node for each beginning, or `NOWHERE`."""

    heads: Sequence[np.ndarray]
    sources: np.ndarray

    @cached_property
    def steps(self) -> int:
        return sum(int(np.count_nonzero(heads != NOWHERE)) for heads in self.heads)

    def has_path(self, source: int, path: Sequence[int]) -> bool:
        node = source
        for heads, choice in zip(self.heads, path, strict=True):
            if (node := heads[node, choice]) == NOWHERE:
                return False
        return True


def network_of(rule: Memory, beginnings: Sequence[Hashable], choices: Sequence[Sequence[Any]]) -> Network:
    """For one rule, from each of the states in which it begins. The `choices` are by day."""
    nodes = {state: node for node, state in enumerate(dict.fromkeys(beginnings))}
    sources = np.array([nodes[state] for state in beginnings])
    heads, tried = [], 0
    for day, of_the_day in enumerate(choices):
        work.check()
        tried += len(nodes) * len(of_the_day)
        if tried > _MOST_TRIED / 10:  # each is a call, and ten times as slow as one in an array
            raise TooManyWays
        following: dict[Hashable, int] = {}
        states = (rule.after(state, day, choice) for state in nodes for choice in of_the_day)
        found = [NOWHERE if each is None else following.setdefault(each, len(following)) for each in states]
        heads.append(np.array(found, np.int64).reshape(len(nodes), len(of_the_day)))
        nodes = following
    return Network(heads, sources)


def common_to(networks: Sequence[Network]) -> Network:
    """The paths that are in all of them. They have the same choices, and as many beginnings."""
    nodes = np.array([network.sources for network in networks])  # a column for each node of the whole
    sources = np.arange(nodes.shape[1])
    heads, tried = [], 0
    for own_heads in zip(*(network.heads for network in networks), strict=True):
        work.check()
        tried += nodes.shape[1] * own_heads[0].shape[1]
        if tried > _MOST_TRIED:
            raise TooManyWays
        reached = np.array([table[own] for table, own in zip(own_heads, nodes, strict=True)])
        is_allowed = (reached != NOWHERE).all(axis=0)
        table = np.full(is_allowed.shape, NOWHERE)
        distinct, table[is_allowed] = _distinct_rows(reached[:, is_allowed].T)
        heads.append(table)
        nodes = distinct.T
    return _smallest(Network(heads, sources))


def _smallest(network: Network) -> Network:
    """Without dead ends, and with nodes that have the same steps onward made one."""
    heads: list[np.ndarray] = []
    renamed = np.zeros(network.heads[-1].max(initial=NOWHERE) + 1, np.int64)
    for table in reversed(network.heads):
        onward = np.append(renamed, NOWHERE)[table]  # NOWHERE is the last place of an array
        leads_on = (onward != NOWHERE).any(axis=1)
        renamed = np.full(len(table), NOWHERE)
        distinct, renamed[leads_on] = _distinct_rows(onward[leads_on])
        heads.insert(0, distinct)
    return Network(heads, renamed[network.sources])


def _distinct_rows(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """And the place of each row among them. It is several times as quick as `np.unique` by rows."""
    rows = np.ascontiguousarray(rows)
    as_bytes = rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel().tolist()
    numbers: dict[bytes, int] = {}
    places = np.array([numbers.setdefault(row, len(numbers)) for row in as_bytes], np.int64)
    return np.frombuffer(b"".join(numbers), rows.dtype).reshape(len(numbers), rows.shape[1]), places
