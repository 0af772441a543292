"""The models, record definitions and studies that come with pierlab."""

from pathlib import Path

from pierlab.errors import InputError


def bundled(relative_path: str) -> Path:
    """The path of a shipped file or folder, such as `bundled("models/acapulco.toml")`."""
    package = Path(__file__).resolve().parents[1]
    in_wheel = package / "_bundled"
    path = (in_wheel if in_wheel.is_dir() else package.parents[1]) / relative_path
    if not path.exists():
        raise InputError(f"{relative_path}: pierlab ships no such file")
    return path
