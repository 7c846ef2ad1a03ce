"""A reply that is kept for a repeat of its request. It may hold a secret, so it is sealed."""

import json
import zlib
from base64 import b64decode, b64encode, urlsafe_b64encode
from dataclasses import asdict, dataclass
from typing import Self

from cryptography.fernet import Fernet
from django.http import HttpResponse, HttpResponseRedirect
from django.utils.crypto import salted_hmac

from accounts.repeated_posts.tags import with_new_keys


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
        """Rebuild the response, without its cookies."""
        if self.is_redirect:
            return HttpResponseRedirect(self.headers["Location"], status=self.status)
        body = with_new_keys(b64decode(self.body))
        return HttpResponse(body, status=self.status, headers=self.headers)

    def sealed(self, secret: bytes) -> bytes:
        """Encrypt and sign it. `secret` comes from the request, and is stored nowhere."""
        return _cipher(secret).encrypt(zlib.compress(json.dumps(asdict(self)).encode()))

    @classmethod
    def unseal(cls, sealed: bytes, secret: bytes) -> Self:
        return cls(**json.loads(zlib.decompress(_cipher(secret).decrypt(bytes(sealed)))))


def _cipher(secret: bytes) -> Fernet:
    """Return a cipher whose key needs both the request's secret and the installation's."""
    return Fernet(urlsafe_b64encode(salted_hmac("sent form", secret, algorithm="sha256").digest()))
