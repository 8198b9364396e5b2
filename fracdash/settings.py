"""Everything that an administrator can set, each by a FRACDASH_* environment variable."""

from functools import cache
from pathlib import Path
from typing import Literal

from pydantic import DirectoryPath, Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from fracdash.errors import FracdashError

MEGABYTE = 1_000_000


class Settings(BaseSettings):
    """docs/deployment.md describes each field; a test keeps the two in step."""

    model_config = SettingsConfigDict(env_prefix="FRACDASH_", env_ignore_empty=True, frozen=True)

    host: str = "127.0.0.1"
    port: int = Field(8050, ge=1, le=65535)
    workers: int = Field(2, ge=1, le=64)
    url_prefix: str = Field("/", pattern=r"^[A-Za-z0-9_~/.-]*$")
    password: SecretStr | None = None
    preset: str = "pakistan2020-fitted"
    data_dir: DirectoryPath | None = None
    temp_dir: Path | None = None
    redis_url: SecretStr | None = None
    engine: Literal["auto", "numpy", "compiled"] = "auto"
    max_steps: int = Field(200_000, ge=100)
    max_request_mb: float = Field(2, gt=0)
    max_upload_mb: float = Field(150, gt=0, le=150)
    cache_mb: float = Field(64, gt=0)
    request_seconds: float = Field(10, gt=0)
    job_seconds: float = Field(300, gt=0)
    max_jobs: int = Field(2, ge=1)

    @field_validator("url_prefix")
    @classmethod
    def _between_slashes(cls, prefix: str) -> str:
        return f"/{prefix.strip('/')}/" if prefix.strip("/") else "/"


@cache
def settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        problem = error.errors()[0]
        variable = f"FRACDASH_{str(problem['loc'][0]).upper()}"
        raise FracdashError(f"the setting {variable} is not valid: {problem['msg']}") from None
