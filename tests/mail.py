"""A real SMTP server on loopback."""

import ssl
import subprocess
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.servers import free_port


class MailServer:
    """Keeps what it is sent. It refuses the addresses in `unknown` for good.

    `replies` has what it answers to MAIL, RCPT, DATA or QUIT in place of agreeing.
    """

    def __init__(self, **options):
        self.options, self.replies = options, {}
        self.port, self.received, self.unknown = free_port(), [], set()
        self.controller = None

    def start(self):
        self.controller = Controller(self, "127.0.0.1", self.port, ready_timeout=60, **self.options)
        self.controller.start()

    def stop(self):
        if self.controller:
            self.controller.stop()
            self.controller = None

    def to(self, address):
        return [message for message in self.received if message["To"] == address]

    async def handle_MAIL(self, server, session, envelope, address, options):  # noqa: N802
        envelope.mail_from = address
        return self.replies.get("MAIL", "250 OK")

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if "RCPT" in self.replies:
            return self.replies["RCPT"]
        if address in self.unknown:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if "DATA" in self.replies:
            return self.replies["DATA"]
        self.received.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    async def handle_QUIT(self, server, session, envelope):  # noqa: N802
        return self.replies.get("QUIT", "221 Bye")


def secure_server(scheme, context, password):
    """One that takes mail only with TLS. With STARTTLS it also needs the password."""

    def authenticator(server, session, envelope, mechanism, given):
        return AuthResult(success=given.password == password.encode(), handled=False)

    if scheme == "smtps":  # aiosmtpd counts only STARTTLS as encryption
        return MailServer(ssl_context=context, authenticator=authenticator, auth_require_tls=False)
    return MailServer(
        tls_context=context, require_starttls=True, authenticator=authenticator, auth_required=True
    )


class Authority:
    """A hospital's own certificate authority. `file` is its certificate."""

    def __init__(self, folder):
        self.folder, self.file = folder, folder / "authority.pem"
        self._openssl(
            f"req -x509 {self._new_key('authority')} -subj /CN=Hospital -days 2 -out authority.pem"
            " -addext keyUsage=keyCertSign"
        )

    def server_context(self, name="IP:127.0.0.1", days=2):
        """For a server with a certificate from this authority. With no days, it has expired."""
        self._openssl(
            f"req {self._new_key('server')} -subj /CN=Mail -addext subjectAltName={name} -out csr"
        )
        self._openssl(
            f"x509 -req -in csr -CA authority.pem -CAkey authority.key -days {days}"
            " -copy_extensions copy -out server.pem"
        )
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        context.load_cert_chain(self.folder / "server.pem", self.folder / "server.key")
        return context

    def _new_key(self, name):
        return f"-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout {name}.key"

    def _openssl(self, words):
        subprocess.run(
            ["openssl", *words.split()], cwd=self.folder, check=True, capture_output=True
        )
