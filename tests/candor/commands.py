"""The `candor` command, run in this process against the test database."""

import os
from unittest.mock import patch

from click.testing import CliRunner

from candor.cli import main


def candor(*arguments):
    with patch.dict(os.environ):  # a command names its own settings module
        return CliRunner().invoke(main.candor, list(map(str, arguments)), catch_exceptions=False)
