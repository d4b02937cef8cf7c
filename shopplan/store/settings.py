"""Every setting, each read from the environment variable SHOPPLAN_<NAME>."""

from typing import Literal

from pydantic import Field, SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from ..solver.model.errors import Fault, InputError
from ..solver.model.limits import Limits

PATH_PREFIX = r"(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*/?"


class Settings(BaseSettings, Limits):
    model_config = SettingsConfigDict(env_prefix="SHOPPLAN_", env_ignore_empty=True, hide_input_in_errors=True)

    database_url: SecretStr = SecretStr("")
    redis_url: SecretStr = SecretStr("")
    api_keys: SecretStr = SecretStr("")
    root_path: str = Field("", pattern=f"^{PATH_PREFIX}$")
    max_queued_runs: int = Field(1000, ge=1)
    max_reading_bytes: int = Field(1536 * 2**20, ge=256 * 2**20)
    cores: int | None = Field(None, ge=1)
    slots: int | None = Field(None, ge=1)
    lease_seconds: float = Field(10, ge=1)
    max_attempts: int = Field(3, ge=1)
    retention_days: float | None = Field(None, gt=0)
    log_format: Literal["json", "text"] = "json"
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    @property
    def keys(self) -> list[bytes]:
        return [key.strip().encode() for key in self.api_keys.get_secret_value().split(",") if key.strip()]

    @property
    def limits(self) -> Limits:
        return Limits(**{name: getattr(self, name) for name in Limits.model_fields})


def load_settings() -> Settings:
    """With errors that name the environment variable."""
    try:
        return Settings()
    except ValidationError as error:
        lines = (f"SHOPPLAN_{str(entry['loc'][0]).upper()}: {entry['msg']}." for entry in error.errors())
        raise InputError([Fault(line) for line in lines]) from None
