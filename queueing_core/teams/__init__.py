"""Several streams of customers and several teams: pooling, cross-training and priority."""

from queueing_core.teams.centre import Centre, DetailedTeam, StreamPerformance, TeamsPerformance
from queueing_core.teams.desks import plain_desks
from queueing_core.teams.ends import Ends, rough_pool, two_ends
from queueing_core.teams.flexibility import waits_by_skills
from queueing_core.teams.frontier import Frontier
from queueing_core.teams.moves import Move, next_moves
from queueing_core.teams.sizing import cheapest_sizes
from queueing_core.teams.solver import FULL, GLANCE, evaluate
from queueing_core.teams.training import MoreDesks, Training, training_choices
from queueing_core.teams.trials import Sizing, misses

__all__ = [
    "FULL",
    "GLANCE",
    "Centre",
    "DetailedTeam",
    "Ends",
    "Frontier",
    "MoreDesks",
    "Move",
    "Sizing",
    "StreamPerformance",
    "TeamsPerformance",
    "Training",
    "cheapest_sizes",
    "evaluate",
    "misses",
    "next_moves",
    "plain_desks",
    "rough_pool",
    "training_choices",
    "two_ends",
    "waits_by_skills",
]
