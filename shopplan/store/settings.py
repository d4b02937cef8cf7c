"""Every setting, each read from the environment variable SHOPPLAN_<NAME>."""

from typing import Literal, TypeVar

from pydantic import Field, SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from ..solver.model.errors import Fault, InputError
from ..solver.model.limits import Limits

_Settings = TypeVar("_Settings", bound=BaseSettings)
PATH_PREFIX = r"(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*/?"


class _LimitSettings(BaseSettings, Limits):
    model_config = SettingsConfigDict(env_prefix="SHOPPLAN_", env_ignore_empty=True, hide_input_in_errors=True)

    @property
    def limits(self) -> Limits:
        return Limits(**{name: getattr(self, name) for name in Limits.model_fields})


class Settings(_LimitSettings):
    database_url: SecretStr = SecretStr("")
    redis_url: SecretStr = SecretStr("")
    api_keys: SecretStr = SecretStr("")
    root_path: str = Field("", pattern=f"^{PATH_PREFIX}$")
    max_queued_runs: int = Field(1000, ge=1)
    max_reading_bytes: int = Field(1536 * 2**20, ge=256 * 2**20)
    cores: int | None = Field(None, ge=1)
    slots: int | None = Field(None, ge=1)
    spare_slots: int = Field(3, ge=0)
    lease_seconds: float = Field(10, ge=1)
    max_attempts: int = Field(3, ge=1)
    retention_days: float | None = Field(None, gt=0)
    log_format: Literal["json", "text"] = "json"
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    @property
    def keys(self) -> list[bytes]:
        return [key.strip().encode() for key in self.api_keys.get_secret_value().split(",") if key.strip()]


def load_settings() -> Settings:
    return _from_the_environment(Settings)


def load_limits() -> Limits:
    """Reads none of the settings that only the service needs."""
    return _from_the_environment(_LimitSettings).limits


def _from_the_environment(kind: type[_Settings]) -> _Settings:
    try:
        return kind()
    except ValidationError as error:
        complaints = {entry["loc"][0]: entry["msg"] for entry in error.errors()}
        if "root_path" in complaints:
            complaints["root_path"] = "Input should be a path like /planning"
        raise InputError(
            [Fault(f"SHOPPLAN_{str(name).upper()}: {text}.") for name, text in complaints.items()]
        ) from None
