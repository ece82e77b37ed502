"""A cached property that makes nobody wait for another's work.

On Python 3.11 the standard one holds one lock for all the instances of a class, so one visitor's search for
a rota would hold up every other's. This is how it behaves from 3.12 on: two threads that ask the same
instance at once may each work the value out.
"""

import functools
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # type checkers know the standard one by its name
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            # The instance's own attribute hides this one from then on.
            value = instance.__dict__[self.attrname] = self.func(instance)
            return value


__all__ = ["cached_property"]
