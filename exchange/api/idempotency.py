"""Writes that are safe to send again, when a reply was lost."""

import json
from collections.abc import Callable

from django.db import transaction
from django.utils.crypto import salted_hmac
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request

from accounts.models import Receipt
from accounts.sessions import staff
from candor_base.refusal import Fault, Refusal
from candor_base.tokens import digest

HEADER = "Idempotency-Key"
LONGEST_KEY = 200
KEY = OpenApiParameter(
    HEADER,
    location=OpenApiParameter.HEADER,
    description="Any text of your own, such as a UUID. The same request with the same key is "
    "carried out once, and answered each time with the record as it is now.",
)


@transaction.atomic
def once(request: Request, write: Callable[[], int]) -> int:
    """Call `write` once for each key, and return the id it made. A refusal leaves the key free."""
    if (key := request.headers.get(HEADER)) is None:
        return write()
    if not key.strip() or len(key) > LONGEST_KEY or not key.isprintable():
        fault = Fault(HEADER, f"should have 1 to {LONGEST_KEY} printable characters")
        raise Refusal("The request has faults.", [fault])
    # The hash is keyed, as a body may hold a name. The key itself is stored only as a hash.
    content = json.dumps([request.method, request.path, request.data], sort_keys=True)
    fingerprint = salted_hmac("receipt", content, secret=key, algorithm="sha256").hexdigest()
    receipt, is_new = Receipt.objects.get_or_create(
        user=staff(request), key_hash=digest(key), defaults={"fingerprint": fingerprint}
    )
    if is_new:
        receipt.made = write()
        receipt.save(update_fields=["made"])
    elif receipt.fingerprint != fingerprint:
        raise Refusal(f"This {HEADER} was used for another request.")
    return receipt.made
