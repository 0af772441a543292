"""The description's JSON Schema, from which editors complete and check a TOML file."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from pierlab.description.model import Model


class _AsInFiles(GenerateJsonSchema):
    def default_schema(self, schema: Any) -> JsonSchemaValue:
        """A default in SI, without its unit, would be offered as a value that the file then refuses."""
        found = super().default_schema(schema)
        default = found.pop("default", None)
        is_plain = isinstance(default, bool | str) or (
            default is not None and found.get("type") in ("number", "integer")
        )
        return found | {"default": default} if is_plain else found

    def nullable_schema(self, schema: Any) -> JsonSchemaValue:
        """TOML has no null."""
        return self.generate_inner(schema["schema"])

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema() -> dict[str, Any]:
    """It gives keys, choices and ranges. Units and all that depends on other keys are left to `pierlab check`."""
    return {"$schema": _AsInFiles.schema_dialect} | Model.model_json_schema(schema_generator=_AsInFiles)
