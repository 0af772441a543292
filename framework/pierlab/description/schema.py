"""What every part of a description shares: unit-carrying fields, and errors that name the place and the cause."""

import contextvars
import functools
import reprlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from pierlab import units
from pierlab.arrays import plain
from pierlab.errors import InputError, suggestion

_MOST_PROBLEMS, _LONGEST_PROBLEM = 12, 600


@dataclass(frozen=True)
class _Reading:
    from_file: bool


# Set while the outermost part validates, so that nested parts leave the wording of errors to it.
_reading: contextvars.ContextVar[_Reading | None] = contextvars.ContextVar("reading", default=None)


class BadValueError(ValueError):
    """Raised by a validator to blame a key below the part that it checks."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(cause)
        self.key = key


def require_named(key: str, kind: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        raise BadValueError(key, f"no {kind} is named '{name}'; {suggestion(name, known)}")


class InSi(float):
    """A value of a description that has been read, beside which one from a file is checked."""


def is_from_file() -> bool:
    return bool((reading := _reading.get()) and reading.from_file)


def dimensional(value: Any, dimension: units.Dimension) -> Any:
    if isinstance(value, str):
        return units.parse_quantity(value, dimension)
    if isinstance(value, bool) or (is_from_file() and not isinstance(value, InSi)):
        raise ValueError(f'{value} has no unit; write {dimension.name} in quotes, like "{dimension.example}"')
    return value


def in_units(dimension: units.Dimension) -> BeforeValidator:
    in_a_file = Annotated[str, Field(description=f"{dimension.name}, with its unit", examples=[dimension.example])]
    return BeforeValidator(functools.partial(dimensional, dimension=dimension), json_schema_input_type=in_a_file)


def _refuse_flags(value: Any) -> Any:
    if isinstance(value, bool | str):
        raise ValueError(f"{value!r} is not a number; write one without quotes or a unit")
    return value


Number = Annotated[float, BeforeValidator(_refuse_flags)]
Positive = Annotated[Number, Field(gt=0)]
Strain = Annotated[Number, Field(gt=0, lt=0.5)]
Whole = Annotated[int, Field(ge=1), BeforeValidator(_refuse_flags)]  # for a count with a limit of its own
Count = Annotated[int, Field(ge=1, le=1000), BeforeValidator(_refuse_flags)]
Length = Annotated[float, Field(ge=1e-4, le=1e4), in_units(units.LENGTH)]
Distance = Annotated[float, Field(ge=0, le=1e4), in_units(units.LENGTH)]
Area = Annotated[float, Field(gt=0), in_units(units.AREA)]
Duration = Annotated[float, Field(gt=0), in_units(units.TIME)]
Years = Annotated[float, Field(ge=0, le=1e4), in_units(units.AGE)]
Weight = Annotated[float, Field(ge=0), in_units(units.FORCE)]
Stress = Annotated[float, Field(gt=0), in_units(units.STRESS)]
UnitWeight = Annotated[float, Field(ge=0, le=1e5), in_units(units.UNIT_WEIGHT)]
Level = Annotated[float, Field(ge=-1e3, le=1e3), in_units(units.LENGTH)]
Force = Annotated[float, Field(gt=0), in_units(units.FORCE)]
Pressure = Annotated[float, Field(ge=0), in_units(units.STRESS)]
Stiffness = Annotated[float, Field(gt=0), in_units(units.STIFFNESS)]
Angle = Annotated[float, in_units(units.ANGLE)]
Inertia = Annotated[float, Field(gt=0), in_units(units.INERTIA)]
LineLoad = Annotated[float, Field(ge=0), in_units(units.LINE_LOAD)]
Acceleration = Annotated[float, Field(gt=0), in_units(units.ACCELERATION)]


class Part(BaseModel):
    """A frozen part of a description. In Python a dimensional value is text with its unit, or a number in SI."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    if not TYPE_CHECKING:

        def __init__(self, /, **data: Any) -> None:
            if _reading.get() is not None:
                super().__init__(**data)
            else:
                data = plain(data)
                _explained(lambda: BaseModel.__init__(self, **data), data, type(self).__name__, from_file=False)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            for key in data:
                if key not in cls.model_fields:
                    raise BadValueError(str(key), f"unknown key; {suggestion(str(key), cls.model_fields)}")
        return data

    def __hash__(self) -> int:
        return hash(self.model_dump_json())


PartT = TypeVar("PartT", bound=Part)


def validate(part: type[PartT], data: Mapping[str, Any], source: str, *, from_file: bool) -> PartT:
    """Build a part from plain data. In a file, a dimensional value without its unit is an error."""
    built: PartT = _explained(lambda: part.model_validate(data), data, source, from_file=from_file)
    return built


def _explained(build: Any, data: Mapping[str, Any], source: str, *, from_file: bool) -> Any:
    token = _reading.set(_Reading(from_file))
    try:
        return build()
    except ValidationError as error:
        # pydantic also calls a list too short when its entries were refused.
        causes = [problem for problem in error.errors() if problem["type"] != "too_short"] or error.errors()
        problems = list(dict.fromkeys(_describe(problem, data)[:_LONGEST_PROBLEM] for problem in causes[:1000]))
        more = [f"and {len(causes) - _MOST_PROBLEMS:,} more"] * (len(problems) > _MOST_PROBLEMS)
        raise InputError("\n".join(f"{source}: {x}" for x in problems[:_MOST_PROBLEMS] + more)) from None
    finally:
        _reading.reset(token)


def _describe(problem: ErrorDetails, data: Any) -> str:
    keys = _keys_in(data, problem["loc"], last_is_absent=problem["type"] == "missing")
    context = problem.get("ctx", {})
    given, shown = problem["input"], reprlib.repr(problem["input"])
    match problem["type"]:
        case "value_error":
            cause = str(context["error"])
            keys += [context["error"].key] if isinstance(context["error"], BadValueError) else []
        case "missing":
            cause = "is missing; add it"
        case "literal_error":
            choices = [word.strip("'") for word in context["expected"].replace(" or ", ", ").split(", ")]
            cause = f"{shown} is not a choice here; {suggestion(str(given), choices)}"
        case "union_tag_invalid":
            keys.append(context["discriminator"].strip("'"))
            choices = [word.strip("'") for word in context["expected_tags"].split(", ")]
            cause = f"'{context['tag']}' is not a choice here; {suggestion(context['tag'], choices)}"
        case "union_tag_not_found":
            keys.append(context["discriminator"].strip("'"))
            cause = "is missing; add it"
        case "model_type" | "dict_type" | "model_attributes_type":
            cause = f"should be a table of keys and values, not {shown}"
        case "tuple_type" if isinstance(given, Mapping):
            cause = f"should be a list; for a list of tables write [[{'.'.join(keys)}]], with two brackets"
        case "too_long":
            cause = f"has {len(given):,} entries, and the limit is {context['max_length']:,}"
        case _:
            cause = f"{problem['msg'].replace('Input should', 'should', 1)}, but is {shown}"
    return f"{'.'.join(keys)}: {cause}" if keys else cause


def _keys_in(data: Any, location: tuple[int | str, ...], last_is_absent: bool) -> list[str]:
    """The keys that the user wrote; pydantic also lists which member of a union it tried."""
    keys, tagged = [], None
    for position, step in enumerate(location, 1):
        if isinstance(data, Mapping) and data is not tagged and step == data.get("type"):
            tagged = data  # a steel jacket has a key named steel too
            continue
        in_table = isinstance(data, Mapping) and step in data
        if in_table or (isinstance(data, list | tuple) and isinstance(step, int) and step < len(data)):
            data = data[step]
            keys.append(str(step))
        elif last_is_absent and position == len(location):
            keys.append(str(step))
    return keys
