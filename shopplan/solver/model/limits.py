"""Size limits on input. Each is a setting of the service."""

from pydantic import BaseModel, Field

SECONDS_A_YEAR = 31_557_600
FIRST_HORIZON = 16 * 7 * 86_400  # seconds for which calendars are laid out at least
MOST_STRETCHES = 3_000_000  # of working time, over all machines and resources


class Limits(BaseModel):
    max_body_bytes: int = Field(32 * 2**20, gt=0)
    max_operations: int = Field(200_000, gt=0)
    max_machines: int = Field(5_000, gt=0)
    max_machine_choices: int = Field(5_000_000, gt=0)
    max_resources: int = Field(5_000, gt=0)
    max_skills: int = Field(500_000, gt=0)
    max_resources_an_operation: int = Field(50, gt=0)
    max_resource_uses: int = Field(600_000, gt=0)
    max_step_links: int = Field(2_000_000, gt=0)
    max_changeover_pairs: int = Field(25_000_000, gt=0)
    max_metadata_bytes: int = Field(4_096, gt=0)
    max_years: float = Field(10, gt=0, le=100)
    max_time_limit: float = Field(86_400, gt=0)

    @property
    def max_seconds(self) -> int:
        # A day's grace, so that ten calendar years fit however many leap days they hold.
        return int(self.max_years * SECONDS_A_YEAR) + 86_400
