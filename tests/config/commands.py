"""The `candor` command, run in this process against the test database."""

import os
from unittest.mock import patch

from click.testing import CliRunner

from config import cli


def candor(*arguments):
    with patch.dict(os.environ):  # a command names its own settings module
        return CliRunner().invoke(cli.candor, list(map(str, arguments)), catch_exceptions=False)
