import shutil
import ssl
import subprocess
from urllib.error import HTTPError
from urllib.request import urlopen

import pytest

from candor.operations import supervisor, tls
from candor_base.refusal import Refusal
from tests.candor.commands import candor
from tests.servers import Server, free_port
from tests.stack.https import Visitor, make_certificate


def test_serve_speaks_https_with_secure_cookies_even_to_an_older_tablet(tmp_path, migrated_sqlite):
    shutil.copy(migrated_sqlite, tmp_path)
    (folder := tmp_path / "with a space").mkdir()
    certificate, key = make_certificate(folder)
    # The older form of key, which many authorities still hand out.
    subprocess.run(["openssl", "rsa", "-in", key, "-traditional", "-out", key], capture_output=True)
    with Server(tmp_path, options=["--certificate", certificate, "--key", key]) as server:
        visitor = Visitor(server.port, certificate)
        visitor.context.maximum_version = ssl.TLSVersion.TLSv1_2
        visitor.become_administrator(server.first_link)
        assert "Last backup" in visitor.ask("/status/").text
    assert f"https://127.0.0.1:{server.port}/join/" in server.output


def test_serve_under_its_own_name_starts_quietly_and_logs_another_name_in_a_line(
    tmp_path, migrated_sqlite
):
    shutil.copy(migrated_sqlite, tmp_path)
    public = {"CANDOR_URL": "https://candor.example.org", "CANDOR_HOSTS": "candor.example.org"}
    with Server(tmp_path, **public) as server:
        assert "running at https://candor.example.org/" in server.output
        assert "ERROR" not in server.output
        with pytest.raises(HTTPError, match="400"):
            urlopen(f"{server.address}/health/")
    assert "add '127.0.0.1' to CANDOR_HOSTS" in server.output
    assert "Traceback" not in server.output


def test_a_certificate_that_will_not_do_is_refused_in_words(tmp_path):
    certificate, key = make_certificate(tmp_path)
    _, other_key = make_certificate(tmp_path, "other")
    locked = tmp_path / "locked.key"
    subprocess.run(["openssl", "pkey", "-in", key, "-aes128", "-passout", "pass:a", "-out", locked])
    for pair, words in [
        ((certificate, None), "go together"),
        ((tmp_path / "absent.pem", key), "file not found"),
        ((key, certificate), "holds no certificate"),
        ((certificate, certificate), "holds no private key"),
        ((certificate, locked), "has a passphrase"),
        ((certificate, other_key), "is not the key of"),
    ]:
        with pytest.raises(Refusal, match=words):
            tls.checked(*pair)


@pytest.mark.parametrize(
    ("host", "has_certificate", "warns"),
    [("0.0.0.0", False, True), ("0.0.0.0", True, False), ("localhost", False, False)],
)
def test_facing_a_network_without_tls_gets_a_warning(
    db, monkeypatch, tmp_path, host, has_certificate, warns
):
    for step in ("check_port", "run"):  # a test listens on nothing but loopback
        monkeypatch.setattr(supervisor, step, lambda *_, **__: None)
    certificate, key = make_certificate(tmp_path)
    options = ["--certificate", certificate, "--key", key] * has_certificate
    said = candor("serve", "--host", host, "--port", free_port(), *options).stderr
    assert ("without TLS" in said) == warns
