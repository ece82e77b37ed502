"""All the inputs of a plan, in sections. Which sections there are follows from the topics."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeVar, get_type_hints

from pydantic import BaseModel, ConfigDict

from queueing_ui.kit.spec import Assumed, Section, Spec, specs, with_changes

Inputs = TypeVar("Inputs", bound=NamedTuple)
_hints: Callable[[Any], dict[str, Any]] = cache(get_type_hints)


class Workspace(BaseModel):
    """Section names and field names are part of the saved format and of every link."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    if TYPE_CHECKING:

        def __getattr__(self, section: str) -> Any: ...

    def get(self, path: str) -> Any:
        """The value at "section.field"."""
        section, name = path.split(".")
        return getattr(getattr(self, section), name)

    def is_given(self, path: str) -> bool:
        section, name = path.split(".")
        return getattr(self, section).is_given(name)

    def spec(self, path: str) -> Spec:
        section, name = path.split(".")
        return specs(type(getattr(self, section)))[name]

    def inputs(self, kind: type[Inputs], uploads: Mapping[str, Any] | None = None) -> Inputs:
        """What a topic reads, by the names of its fields. One with a default is no part of a workspace, and
        may be among the `uploads`."""
        others = {**kind._field_defaults, **(uploads or {})}
        return kind._make(others[name] if name in others else getattr(self, name) for name in kind._fields)

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        return self.model_copy(update=with_changes(self, changes))

    def changed(self, section: str, **values: Any) -> Self:
        """The same, where a bare name is one of this section."""
        return self.with_changes(
            {name if "." in name else f"{section}.{name}": value for name, value in values.items()}
        )

    def assuming(self, section: str, **values: Any) -> Self:
        return self.changed(section, **{name: Assumed(value) for name, value in values.items()})

    def with_sections(self, **sections: Section) -> Self:
        return self.model_copy(update=sections)

    def afresh(self) -> Self:
        return self.with_sections(**{name: section.in_a_new_plan() for name, section in self})

    def without_names(self) -> Self:
        return self.with_sections(**{name: section.without_names() for name, section in self})


def sections_of(kind: type[Any]) -> dict[str, type[Section]]:
    """Those among the fields of a kind of inputs."""
    hints = _hints(kind).items()
    return {name: hint for name, hint in hints if isinstance(hint, type) and issubclass(hint, Section)}
