"""The settings, with errors that name the environment variable."""

from pydantic import ValidationError

from ...store.settings import Settings
from .failure import CommandError


def load_settings(*required: str) -> Settings:
    try:
        settings = Settings()
    except ValidationError as error:
        lines = (f"SHOPPLAN_{str(entry['loc'][0]).upper()}: {entry['msg']}." for entry in error.errors())
        raise CommandError("\n".join(lines), 2) from None
    if missing := [f"SHOPPLAN_{name.upper()}" for name in required if not getattr(settings, name)]:
        raise CommandError(f"Set {' and '.join(missing)}, or use `shopplan serve`, which needs no settings.", 2)
    if "redis_url" in required and not settings.redis_url.get_secret_value().startswith(
        ("redis://", "rediss://", "unix://")
    ):
        raise CommandError("SHOPPLAN_REDIS_URL must begin with redis://, rediss:// or unix://.", 2)
    return settings
