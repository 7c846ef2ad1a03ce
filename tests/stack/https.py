"""A client that checks certificates, for a host name that leads to loopback."""

import re
import socket
import ssl
import subprocess
from contextlib import closing
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode

from tests.servers import PATIENCE

HOST = "clinic.test"
PASSWORD = "four plain words together"


def make_certificate(folder, name="server", key="rsa:2048"):
    """Signed by itself. Returns the paths of it and of its key."""
    paths = folder / f"{name}.pem", folder / f"{name}.key"
    command = f"openssl req -x509 -newkey {key} -nodes -days 2 -subj /CN={HOST} -addext"
    files = "-out", paths[0], "-keyout", paths[1]
    named = f"subjectAltName=DNS:{HOST}"
    subprocess.run([*command.split(), named, *files], check=True, capture_output=True)
    return paths


class Visitor:
    def __init__(self, port, authority, source="127.0.0.1"):
        self.port, self.source, self.cookies = port, source, SimpleCookie()
        self.context = ssl.create_default_context(cafile=authority)

    def ask(self, path, form=None, headers=None):
        sent = {"Cookie": "; ".join(f"{name}={c.value}" for name, c in self.cookies.items())}
        if form:
            sent["Origin"] = f"https://{HOST}"
            sent["Content-Type"] = "application/x-www-form-urlencoded"
        plain = socket.create_connection(("127.0.0.1", self.port), PATIENCE, (self.source, 0))
        with closing(HTTPConnection(HOST)) as connection:
            connection.sock = self.context.wrap_socket(plain, server_hostname=HOST)
            body = form and urlencode(form)
            connection.request("POST" if form else "GET", path, body, sent | (headers or {}))
            answer = connection.getresponse()
            answer.text = answer.read().decode()
        for cookie in answer.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return answer

    def submit(self, path, form, headers=None):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.ask(path).text)[1]
        return self.ask(path, form | {"csrfmiddlewaretoken": token}, headers)

    def become_administrator(self, link):
        """It checks on the way that the server knows that it is reached by HTTPS."""
        fields = re.findall(r'<input type="password" name="(\w+)"', self.ask(link).text)
        form = {"name": "Ada", "email": "ada@example.org"} | dict.fromkeys(fields, PASSWORD)
        answer = self.submit(link, form)
        assert answer.status == 302, answer.text
        assert answer.headers["Strict-Transport-Security"].startswith("max-age=31536000")
        assert {name: c["secure"] for name, c in self.cookies.items()} == {
            "candor_csrf": True,
            "candor_staff": True,
        }
