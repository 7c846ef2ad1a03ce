"""A request names its user with a token. A browser's session counts for nothing here."""

from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from accounts import api_tokens
from accounts.models import ApiToken, User
from candor_base.rate_limits import Allowance

REQUESTS = Allowance("requests", most=1200, seconds=60)


class Bearer(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        if (token := api_tokens.find(secret.strip())) is None:
            raise AuthenticationFailed("This token is unknown, revoked or expired.")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class Pace(BaseThrottle):
    """By user, so that one runaway script slows nobody else."""

    def allow_request(self, request: Request, view: object) -> bool:
        return request.auth is None or REQUESTS.take(request.user.pk)

    def wait(self) -> float:
        return REQUESTS.seconds
