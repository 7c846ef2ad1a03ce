"""Why a mail was not sent, and what to do about it.

Only a refusal of the mail itself is final. A fault of the server or of Candor's settings can be
mended, so the mail waits for that.
"""

import smtplib
import ssl

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from accounts.mail.smtp import UnusableAuthority
from accounts.models import Mail

Cause = Mail.Cause

FINAL = {Cause.ADDRESS, Cause.CONTENT}
ADVICE = {
    Cause.UNREACHABLE: "Check that it runs, and the scheme, host and port in CANDOR_SMTP_URL.",
    Cause.UNTRUSTED: (
        "If your hospital has its own certificate authority, set CANDOR_SMTP_CA_FILE to the file "
        "with that authority’s certificate, and restart Candor."
    ),
    Cause.WRONG_NAME: "In CANDOR_SMTP_URL, use the host name that is on the certificate.",
    Cause.OUT_OF_DATE: "Check this machine’s clock, or have the certificate renewed.",
    Cause.AUTHORITY_FILE: (
        "CANDOR_SMTP_CA_FILE must name a certificate, in PEM or DER form, that Candor can read."
    ),
    Cause.ENCRYPTION: (
        "Check how CANDOR_SMTP_URL begins: port 587 usually takes smtp+starttls://, and port 465 "
        "takes smtps://."
    ),
    Cause.SIGN_IN: "Check them in CANDOR_SMTP_URL. Most servers accept them only with encryption.",
    Cause.SENDER: "Check CANDOR_MAIL_FROM, and that the server lets Candor send to any address.",
    Cause.BUSY: "If this goes on, ask whoever runs the mail server.",
    Cause.ADDRESS: "If it is a patient’s, a coordinator finds it in the outbox and can correct it.",
    Cause.CONTENT: "For a study’s mail, coordinators find the server’s reason in the outbox.",
}
# OpenSSL's numbers for why a certificate was not accepted.
NOT_YET_VALID, EXPIRED, OTHER_HOST, OTHER_ADDRESS = 9, 10, 62, 64
CERTIFICATE_FAULTS = {
    NOT_YET_VALID: Cause.OUT_OF_DATE,
    EXPIRED: Cause.OUT_OF_DATE,
    OTHER_HOST: Cause.WRONG_NAME,
    OTHER_ADDRESS: Cause.WRONG_NAME,
}


def of_connecting(error: Exception) -> Cause:
    """Return the cause of an error in connecting or signing in. None of these is final."""
    match error:
        case UnusableAuthority():
            return Cause.AUTHORITY_FILE
        case ssl.SSLCertVerificationError():
            return CERTIFICATE_FAULTS.get(error.verify_code, Cause.UNTRUSTED)
        case ssl.SSLError():
            return Cause.ENCRYPTION
        case smtplib.SMTPResponseException() if error.smtp_code < 500:
            return Cause.BUSY
        case smtplib.SMTPServerDisconnected() | smtplib.SMTPConnectError():
            return Cause.UNREACHABLE
        case smtplib.SMTPException():
            return Cause.ENCRYPTION if "TLS" in str(error) else Cause.SIGN_IN
        case UnicodeEncodeError(encoding="ascii"):  # smtplib takes no other letters in a password
            return Cause.SIGN_IN
    return Cause.UNREACHABLE


def of_sending(error: Exception, to: str) -> Cause:
    if isinstance(error, ValueError) and not isinstance(error, OSError):  # a malformed address
        return Cause.SENDER if _is_address(to) else Cause.ADDRESS
    if (reply := _reply(error)) is None:
        return Cause.UNREACHABLE
    code, words = reply
    if code < 500:
        return Cause.BUSY
    if code == 530:
        return Cause.ENCRYPTION if "TLS" in words else Cause.SIGN_IN
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        # Many servers say only now that they will pass on no mail for this sender.
        is_about_sender = words.startswith("5.7.") or "relay" in words.lower()
        return Cause.SENDER if is_about_sender else Cause.ADDRESS
    return Cause.CONTENT if isinstance(error, smtplib.SMTPDataError) else Cause.SENDER


def detail(error: Exception) -> str:
    """Return the error message of the server or the system, for an administrator."""
    if reply := _reply(error):
        return f"{reply[0]} {reply[1]}"
    if isinstance(error, UnicodeEncodeError):  # its own text quotes a letter of the password
        return "A setting or an address has a letter that cannot be sent."
    said = getattr(error, "verify_message", None) or getattr(error, "strerror", None)
    return str(said or error)


def _reply(error: Exception) -> tuple[int, str] | None:
    """Return the server's status code and message, if the error is its reply."""
    words: str | bytes
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, words = next(iter(error.recipients.values()))
    elif isinstance(error, smtplib.SMTPResponseException):
        code, words = error.smtp_code, error.smtp_error
    else:
        return None
    text = words.decode(errors="replace") if isinstance(words, bytes) else words
    return code, " ".join(text.replace("\0", "").split())


def _is_address(text: str) -> bool:
    try:
        validate_email(text)
    except ValidationError:
        return False
    return True
