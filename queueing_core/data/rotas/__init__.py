"""A staff rota that is pasted or uploaded.

Whatever its layout, `unfolding` makes it a table with a row for each person and day. `columns` says what each
column of that table is taken for, which the user may correct, and `entries` reads the rota from it.
"""

from queueing_core.data.rotas.columns import ROTA_LIST
from queueing_core.data.rotas.entries import ReadRota, RotaEntry, rota_in
from queueing_core.data.rotas.recognising import looks_like_a_rota

__all__ = ["ROTA_LIST", "ReadRota", "RotaEntry", "looks_like_a_rota", "rota_in"]
