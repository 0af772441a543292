"""Read a description from TOML."""

from pierlab.description.model import Model
from pierlab.description.schema import validate
from pierlab.description.validation.unusual import unusual_values
from pierlab.errors import InputError, warn
from pierlab.files.structured import read_toml
from pierlab.files.text import FilePath


def load(path: FilePath) -> Model:
    """Read and check a description. Impossible values raise `InputError`; unusual ones warn."""
    model = validate(Model, read_toml(path), str(path), from_file=True)
    if model.commands:
        raise InputError(f"{path}: commands: their numbers carry no units, so add them in Python, by with_commands")
    for remark in unusual_values(model):
        warn(f"{path}: {remark}")
    return model
