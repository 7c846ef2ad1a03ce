"""A reply that is kept for a repeat of its request. It may hold a secret, so it is sealed."""

import hashlib
import secrets
from base64 import b64decode, b64encode
from dataclasses import asdict, dataclass
from typing import Self

from django.core import signing
from django.http import HttpResponse, HttpResponseRedirect

from accounts.once.tags import with_new_keys

SALT_BYTES = 16


@dataclass(frozen=True)
class Reply:
    status: int
    headers: dict[str, str]
    body: str
    """In base 64."""
    cookies: list[str]
    user: int | None
    session: str | None
    """The session cookie that the request came with."""

    @classmethod
    def of(cls, response: HttpResponse, *, user: int | None, session: str | None) -> Self:
        headers = {name: value for name, value in response.items() if name != "Content-Length"}
        cookies = [cookie.OutputString() for cookie in response.cookies.values()]
        body = b64encode(response.content).decode()
        return cls(response.status_code, headers, body, cookies, user, session)

    @property
    def is_redirect(self) -> bool:
        return "Location" in self.headers

    def response(self) -> HttpResponse:
        """Build it again, without its cookies."""
        if self.is_redirect:
            return HttpResponseRedirect(self.headers["Location"], status=self.status)
        body = with_new_keys(b64decode(self.body))
        return HttpResponse(body, status=self.status, headers=self.headers)

    def sealed(self, secret: bytes) -> bytes:
        """Sign and encrypt it. `secret` comes from the request, and is stored nowhere."""
        salt = secrets.token_bytes(SALT_BYTES)
        signed = signing.dumps(asdict(self), salt=secret.hex(), compress=True)
        return salt + _masked(signed.encode(), secret + salt)

    @classmethod
    def unseal(cls, sealed: bytes, secret: bytes) -> Self:
        signed = _masked(sealed[SALT_BYTES:], secret + sealed[:SALT_BYTES])
        return cls(**signing.loads(signed.decode(), salt=secret.hex()))


def _masked(data: bytes, key: bytes) -> bytes:
    """Encrypt or decrypt, with SHAKE-256 as the key stream. No key is used for two replies."""
    stream = hashlib.shake_256(key).digest(len(data))
    return (int.from_bytes(data) ^ int.from_bytes(stream)).to_bytes(len(data))
