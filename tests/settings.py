"""The product's own settings, in a home that is thrown away."""

import atexit
import os
import shutil
import tempfile

os.environ["CANDOR_HOME"] = tempfile.mkdtemp(prefix="candor-tests-")
atexit.register(shutil.rmtree, os.environ["CANDOR_HOME"], ignore_errors=True)
for name in (
    "DATABASE_URL",
    "CELERY_BROKER_URL",
    "CANDOR_DEMO",
    "CANDOR_HOSTS",
    "CANDOR_PROXY",
    "CANDOR_SMTP_CA_FILE",
    "CANDOR_SMTP_URL",
    "CANDOR_URL",
):
    os.environ.pop(name, None)

# A variable of its own, so that an installation's DATABASE_URL is never taken for a test's.
if postgresql := os.environ.get("CANDOR_TEST_DATABASE_URL"):
    os.environ["DATABASE_URL"] = postgresql

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES, HOME  # noqa: E402

os.environ.pop("DATABASE_URL", None)  # a server that a test starts has a database of its own
if not postgresql:
    DATABASES["default"]["TEST"] = {"NAME": HOME / "test.sqlite3"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or every test client would list all the static files first
