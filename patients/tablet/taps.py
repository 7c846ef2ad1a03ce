"""What a tablet sends: the patient's taps, numbered within the page load that made them."""

import json
import re
from datetime import datetime, timedelta
from typing import Any, Literal, NotRequired, TypedDict

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from patients.models.sittings import LARGEST_TEXT_SIZE
from questionnaires.kinds import Code

HALF_CHARACTER = re.compile("[\ud800-\udfff]")
"""Half of a surrogate pair, as is left when an emoji is cut. No database can store it."""


class Tap(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    number: int = Field(ge=1)
    at: float  # seconds since 1970, by the tablet's clock
    # By the server's clock, the tap was made between these two times, whatever the tablet's clock
    # was set to. static/patient/clock.js says how. A page of release 0.1.0 sends neither.
    earliest: float | None = None
    latest: float | None = None
    kind: Literal["answer", "submit", "language", "size", "active", "leave"]
    response: int | None = None
    item: str = Field(default="", max_length=64)
    value: Code | None = None  # None skips the item, or takes its answer back
    is_skip: bool = False  # the page showed no answer, so there is none to take back
    from_form: bool = False  # read from a plain form, which does not say when it was filled in
    # With a submit: every question and answer that the patient saw on the review.
    reviewed: dict[str, Code | None] | None = None
    language: str = Field(default="", max_length=35)
    size: int = Field(default=0, ge=0, le=LARGEST_TEXT_SIZE)
    seconds: float = Field(default=0, ge=0)  # spent on this response since its last tap


class Delivery(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    key: str = Field(pattern=r"^[\w-]{1,64}$")
    page: str = Field(pattern=r"^[\w-]{1,40}$")
    sent_at: float
    taps: list[Tap] = Field(max_length=2000)

    def moment(self, tap: Tap, *, now: datetime, earliest: datetime) -> datetime:
        """Return the latest time at which a tap was made. The tablet's clock gives only its age."""
        age = self.sent_at - tap.at if tap.latest is None else now.timestamp() - tap.latest
        return now - timedelta(seconds=max(0, min(age, (now - earliest).total_seconds())))


class Receipt(TypedDict):
    received: int  # every tap of the page up to this one is safe, so the tablet may forget them
    ahead: NotRequired[list[int]]  # these are safe too, though an earlier one is still missing
    is_live: bool  # the sitting goes on, which spares the tablet its next pulse


def read_delivery(body: bytes) -> Delivery:
    """Read a request's JSON. A damaged tap is repaired, so that it blocks none behind it."""
    try:
        given = _storable(json.loads(body))
    except RecursionError:
        raise ValueError("This is nested too deeply to be a delivery.") from None
    if isinstance(given, dict) and isinstance(given.get("taps"), list):
        given["taps"] = [_repaired(tap, given.get("sent_at")) for tap in given["taps"]]
    return Delivery.model_validate(given)


def _storable(given: Any) -> Any:
    """Replace each half of a surrogate pair in this JSON with the replacement character."""
    if isinstance(given, dict):
        return {_storable(name): _storable(each) for name, each in given.items()}
    if isinstance(given, list):
        return [_storable(each) for each in given]
    return HALF_CHARACTER.sub("\ufffd", given) if isinstance(given, str) else given


def _repaired(given: Any, sent_at: Any) -> Any:
    """Drop a tap's unreadable fields. An unreadable answer is kept as text, to be held."""
    try:
        return Tap.model_validate(given)
    except ValidationError as error:
        if not isinstance(given, dict):
            return given
        unreadable = {each["loc"][0] for each in error.errors()}
    tap = {"at": sent_at} | {name: given[name] for name in given.keys() - unreadable}
    if "value" in unreadable:
        tap["value"] = json.dumps(given["value"])
    if "kind" in unreadable:
        tap |= {"kind": "answer", "response": None}
    return tap
