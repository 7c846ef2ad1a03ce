import io
import re
import secrets
import subprocess
import sys
import zipfile

import psycopg
import pytest

from tests.servers import eventually
from tests.services import PostgreSQL
from tests.stack import ward
from tests.stack.compose import ROOT, Compose, instructions, services
from tests.stack.https import HOST, Visitor, make_certificate

VARIABLES = {
    "CANDOR_HOST": HOST,
    "CANDOR_SECRET_KEY": secrets.token_hex(32),
    "POSTGRES_PASSWORD": PostgreSQL.PASSWORD,
    "REDIS_PASSWORD": secrets.token_hex(32),
}


@pytest.mark.parametrize("name", VARIABLES)
def test_no_secret_has_a_default(name):
    with pytest.raises(KeyError, match=name):
        services({key: value for key, value in VARIABLES.items() if key != name})


def test_only_the_proxy_faces_the_network_and_candor_is_not_root():
    found = services(VARIABLES)
    assert [name for name, service in found.items() if "ports" in service] == ["proxy"]
    assert all(service["healthcheck"] and service["restart"] for service in found.values())
    assert not any("user" in service for service in found.values())
    assert instructions("USER") == ["candor"]


def test_the_deployment_check_is_clean_with_these_settings(tmp_path):
    environment = services(VARIABLES)["web"]["environment"] | {"CANDOR_HOME": str(tmp_path)}
    check = [sys.executable, "manage.py", "check", "--deploy", "--fail-level", "DEBUG"]
    done = subprocess.run(check, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.production
def test_the_services_start_together_and_serve_over_https(tmp_path):
    _, *options = services(VARIABLES)["database"]["command"]
    with (
        PostgreSQL(*(option.removeprefix("--") for option in options)) as postgresql,
        Compose(tmp_path, VARIABLES, postgresql.port) as compose,
    ):
        postgresql.new_database("candor")
        for name in compose.services.keys() - {"database"}:
            compose.start(name)
        for name in sorted(compose.services, key=lambda name: name != "web"):
            eventually(lambda name=name: compose.is_healthy(name), f"{name} to be healthy")

        link = re.search(rf"https://{HOST}(/join/\S+)", compose.log("web"))[1]
        authority = eventually(lambda: next((tmp_path / "proxy").rglob("root.crt"), None))
        visitor = Visitor(compose.ports["443"], authority)
        visitor.become_administrator(link)
        assert ward.ask(compose.ports["80"], "/", None, {"Host": HOST})[0] == 308

        stranger = Visitor(compose.ports["443"], authority, source="127.0.0.2")
        wrong = {"username": "ada@example.org", "password": "wrong"}
        stranger.submit("/sign-in/", wrong, {"X-Forwarded-For": "127.0.0.3"})
        with psycopg.connect(postgresql.url("candor")) as database:
            seen = database.execute("SELECT host(ip_address) FROM axes_accessattempt").fetchall()
            with pytest.raises(psycopg.IntegrityError):
                database.execute("INSERT INTO patients_identity (name) VALUES ('Zuleica')")
        assert seen == [("127.0.0.2",)]
        assert "Zuleica" not in (postgresql.folder / "log").read_text()

        backup = compose.execute("web", "candor", "backup", "-").stdout
        users = zipfile.ZipFile(io.BytesIO(backup)).read("tables/accounts_user.jsonl")
        assert b"ada@example.org" in users
        assert "Last connected" in (page := visitor.ask("/status/").text)
        assert "None yet" not in page
        assert not any("Traceback" in compose.log(name) for name in compose.processes)

        compose.kill("web")
        assert not compose.is_healthy("web")
        away = visitor.ask("/my/a-patients-secret/?code=a-patients-secret")
        assert (away.status, away.headers["Refresh"]) == (503, "10")
        assert compose.is_healthy("proxy")
        assert "a-patients-secret" not in compose.log("proxy")


@pytest.mark.production
def test_the_proxy_takes_a_hospitals_own_certificate(tmp_path):
    certificate, key = make_certificate(tmp_path)
    with Compose(tmp_path, VARIABLES | {"CANDOR_TLS": f"{certificate} {key}"}, 0) as compose:
        compose.start("proxy")
        eventually(lambda: compose.is_healthy("proxy") and "serving" in compose.log("proxy"))
        assert "not available" in Visitor(compose.ports["443"], certificate).ask("/").text
