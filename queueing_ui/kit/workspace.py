"""All the inputs of a plan, in sections. Which sections there are follows from the topics."""

from collections.abc import Callable, Collection, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeVar, get_type_hints

from pydantic import BaseModel, ConfigDict

from queueing_ui.kit.section import Assumed, Section, in_section, specs, with_changes
from queueing_ui.kit.spec import Spec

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

    def as_change(self, path: str) -> Any:
        """The value, with where it came from."""
        section, name = path.split(".")
        return getattr(self, section).as_said(name, self.get(path))

    def measured(self) -> dict[str, str]:
        """The file that each measured input came from, by path."""
        return {f"{section}.{name}": file for section, part in self for name, file in part.files.items()}

    def differences(self, other: Self) -> list[str]:
        """The paths of the inputs that have another value there, or came from elsewhere."""
        changed = [(section, part) for section, part in self if part is not getattr(other, section)]
        paths = [f"{section}.{name}" for section, part in changed for name in specs(type(part))]
        return [
            path
            for path in paths
            if self.as_change(path) != other.as_change(path) or self.is_given(path) != other.is_given(path)
        ]

    def with_their_units(self, paths: Collection[str], other: Self) -> set[str]:
        """These, and what has to be taken from the `other` with them for each to keep its meaning."""
        found = set(paths)
        for section, part in self:
            for unit, counted in part.counted_in.items():
                together = {f"{section}.{name}" for name in (unit, *counted)}
                if together & found and self.get(f"{section}.{unit}") != other.get(f"{section}.{unit}"):
                    found |= together
        return found

    def replaced_in(self, other: Self, but: Collection[str] = ()) -> list[str]:
        """In words, what was given and is no longer in the `other`, `but` for these paths and sections."""
        found = []
        for section, part in self:
            if section not in but and not part.is_of_a_file and part is not getattr(other, section):
                named = [path.removeprefix(f"{section}.") for path in but if path.startswith(f"{section}.")]
                found += part.replaced_in(getattr(other, section), named)
        return found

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
        return self.with_changes(in_section(section, values))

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
