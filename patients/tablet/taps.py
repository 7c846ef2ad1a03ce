"""What a tablet sends: the patient's taps, numbered within the page load that made them."""

from datetime import datetime, timedelta
from typing import Literal, TypedDict

from pydantic import BaseModel, ConfigDict, Field

from questionnaires.kinds import Code


class Tap(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    number: int = Field(ge=1)
    at: float  # seconds since 1970, by the tablet's clock
    kind: Literal["answer", "submit", "language", "active", "leave"]
    response: int | None = None
    item: str = Field(default="", max_length=64)
    value: Code | None = None  # None skips the item, or takes its answer back
    language: str = Field(default="", max_length=35)
    seconds: float = Field(default=0, ge=0)  # spent on this response since its last tap


class Delivery(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    key: str = Field(pattern=r"^[\w-]{1,64}$")
    page: str = Field(pattern=r"^[\w-]{1,40}$")
    sent_at: float
    taps: list[Tap] = Field(max_length=2000)

    def moment(self, tap: Tap, *, now: datetime, earliest: datetime) -> datetime:
        """When a tap was made. Only its age is taken from the tablet, whose clock may be wrong."""
        age = min(self.sent_at - tap.at, (now - earliest).total_seconds())
        return now - timedelta(seconds=max(0, age))


class Receipt(TypedDict):
    received: int  # the page's last tap that is now safe, so the tablet may forget up to there
    is_live: bool  # the sitting goes on, which spares the tablet its next pulse
