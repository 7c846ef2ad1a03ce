import subprocess
import sys

HEAVY = {"django", "celery", "pingouin", "scipy", "pandas", "numpy", "matplotlib"}


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "candor", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "score" in done.stdout
    assert imported & {*HEAVY, "click"} == {"click"}
