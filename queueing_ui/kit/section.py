"""A group of inputs, and where each of its values came from: typed, measured from a file, or assumed."""

from collections.abc import Callable, Collection, Mapping
from functools import cache
from typing import Any, ClassVar, NamedTuple, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    FieldSerializationInfo,
    PrivateAttr,
    ValidationInfo,
    field_serializer,
    field_validator,
)

from queueing_ui.kit.numbers import lower_first
from queueing_ui.kit.spec import MEASURED_DIGITS, TYPED_DIGITS, Spec


class Assumed(NamedTuple):
    """Among changes, a value that is set but not on the user's word."""

    value: Any


class Measured(NamedTuple):
    """Among changes, a value that was found in a file. It counts as given, and goes when that file does."""

    value: Any
    file: str


def bare(change: Any) -> Any:
    """Its value, wherever that came from."""
    return change.value if isinstance(change, Assumed | Measured) else change


class Section(BaseModel):
    """Each field is annotated with its `Spec`. One that is typed or measured is *given*."""

    model_config = ConfigDict(frozen=True, extra="forbid", validate_default=True)
    is_listed: ClassVar[bool] = True  # among the inputs of a report
    is_of_a_file: ClassVar[bool] = False  # so that it goes with that file, and needs no word of its own
    is_in_links: ClassVar[bool] = True
    counted_in: ClassVar[Mapping[str, tuple[str, ...]]] = {}  # by the input that is their unit
    _files: Mapping[str, str] = PrivateAttr(default_factory=dict)  # of the fields that were measured

    @field_validator("*", mode="plain")
    @classmethod
    def _check(cls, value: Any, info: ValidationInfo) -> Any:
        return specs(cls)[info.field_name or ""].check(value)

    @field_serializer("*")
    def _name_cells(self, value: Any, info: FieldSerializationInfo) -> Any:
        columns = specs(type(self))[info.field_name].columns
        return [dict(zip(columns, row, strict=True)) for row in value] if columns else value

    def rows(self, table: str) -> list[dict[str, Any]]:
        return specs(type(self))[table].read_rows(getattr(self, table))

    def is_given(self, *names: str) -> bool:
        """Whether the user gave any of these."""
        return not self.model_fields_set.isdisjoint(names)

    @property
    def files(self) -> Mapping[str, str]:
        """The file that each measured input came from, by name."""
        return self._files

    def digits_of(self, name: str) -> int:
        """To show it with."""
        is_measured = self.file_of(name) and isinstance(getattr(self, name), float)
        return MEASURED_DIGITS if is_measured else TYPED_DIGITS

    def file_of(self, name: str) -> str:
        """Empty unless it was measured."""
        return self._files.get(name, "")

    def was_typed(self, name: str) -> bool:
        return self.is_given(name) and not self.file_of(name)

    def as_said(self, name: str, value: Any) -> Any:
        """Among changes, a new value that comes from where this input does."""
        if file := self.file_of(name):
            return Measured(value, file)
        return value if self.is_given(name) else Assumed(value)

    def as_changes(self) -> dict[str, Any]:
        """By name, the changes that make any section of its kind this one."""
        return {name: self.as_said(name, value) for name, value in self}

    def changed(self, **changes: Any) -> Self:
        """Each value is checked, and counts as typed unless it is `Assumed` or `Measured`."""
        spec_of = specs(type(self))
        values = {name: spec_of[name].check(bare(change)) for name, change in changes.items()}
        given = {name for name, change in changes.items() if not isinstance(change, Assumed)}
        files = {name: change.file for name, change in changes.items() if isinstance(change, Measured)}
        return self._with(values, given, files)

    def assuming(self, **values: Any) -> Self:
        """With these values, but not on the user's word."""
        return self._with(values, set(), {})

    def _with(self, values: Mapping[str, Any], given: set[str], files: dict[str, str]) -> Self:
        still_given = self.model_fields_set - values.keys()
        still_measured = {name: file for name, file in self._files.items() if name not in values}
        new = self.model_construct(still_given | given, **{**self.__dict__, **values})
        new._files = still_measured | files
        return new

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in self if self.is_given(name)}

    def replaced_in(self, other: Self, but: Collection[str] = ()) -> list[str]:
        """In words, what was given here and is no longer in the `other`."""
        found = []
        for name, spec in specs(type(self)).items():
            if name not in but and self.loses(name, other):
                file = f", from {self.file_of(name)}" if self.file_of(name) else ""
                found.append(f"{lower_first(spec.label)} ({spec.describe(getattr(self, name))}{file})")
        return found

    def loses(self, name: str, other: Self) -> bool:
        """Rows that are only added to are not lost."""
        old, new = getattr(self, name), getattr(other, name)
        if not self.is_given(name) or old in (new, ""):
            return False
        return not set(old) <= set(new) if isinstance(old, tuple) else True

    def in_a_new_plan(self) -> Self:
        """What is carried into one, which is usually nothing."""
        return type(self)()

    def without_names(self) -> Self:
        """For a link that must not say who the people are, or what each is paid."""
        return self

    def lost_with_the_names(self) -> str:
        """Sentences on what else such a link lacks."""
        return ""

    def kept_only_in_a_file(self) -> str:
        """For one that is not in links, sentences on what it holds."""
        return ""

    @property
    def holds_names(self) -> bool:
        return False

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other) is True and self.model_fields_set == other.model_fields_set  # type: ignore[attr-defined]

    def __hash__(self) -> int:
        return hash(tuple(self.__dict__.values()))


def with_changes(sections: Any, changes: Mapping[str, Any]) -> dict[str, Section]:
    """Those of the `sections` that the changes touch, by name. A change is by path, as "line.servers"."""
    by_section: dict[str, dict[str, Any]] = {}
    for path, change in changes.items():
        section, name = path.split(".")
        by_section.setdefault(section, {})[name] = change
    return {section: getattr(sections, section).changed(**own) for section, own in by_section.items()}


def in_section(section: str, changes: Mapping[str, Any]) -> dict[str, Any]:
    """By path, where a bare name is one of this section."""
    return {name if "." in name else f"{section}.{name}": change for name, change in changes.items()}


def _specs(section: type[Section]) -> dict[str, Spec]:
    return {name: info.metadata[0] for name, info in section.model_fields.items()}


specs: Callable[[type[Section]], dict[str, Spec]] = cache(_specs)
