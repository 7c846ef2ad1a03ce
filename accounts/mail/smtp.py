"""Django's connection to a mail server, which can also trust a hospital's own authority."""

import ssl
from pathlib import Path

from django.conf import settings
from django.core.mail.backends import smtp
from django.utils.functional import cached_property


class UnusableAuthority(OSError):
    """The file that `CANDOR_SMTP_CA_FILE` names cannot be read, or holds no certificate."""


class EmailBackend(smtp.EmailBackend):
    @cached_property
    def ssl_context(self) -> ssl.SSLContext:
        return trusting_context()


def trusting_context() -> ssl.SSLContext:
    """Trust the system's authorities, and those in the file. The file is read at each call."""
    context = ssl.create_default_context()
    if path := settings.SMTP_CA_FILE:
        try:
            content = Path(path).read_bytes()
            if b"-----BEGIN" in content or not content:
                context.load_verify_locations(cafile=path)
            else:  # DER, as Windows saves a certificate
                context.load_verify_locations(cadata=content)
        except ssl.SSLError:
            raise UnusableAuthority(f"{path} holds no certificate") from None
        except OSError as error:
            raise UnusableAuthority(f"{path} cannot be read: {error.strerror}") from None
        # A hospital often hands out the authority that signs its servers, and not the root above.
        context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    return context
