"""Run an installed Candor's demo and Python example: python -m tests.installed PATH/TO/candor"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from tests.servers import Server

README = (Path(__file__).parents[1] / "README.md").read_text()
README_EXAMPLE = re.findall(r"```python\n(.*?)```", README, re.DOTALL)[0]
FRAME = """
import numpy, pandas
frame = pandas.DataFrame(numpy.random.default_rng(1).integers(1, 5, (40, 30)))
frame.columns = [f"q{number}" for number in range(1, 31)]
frame = frame.assign(patient=frame.index // 2, visit=["baseline", "end"] * 20)
"""
TYPED = """
import importlib.resources, sys
assert candor.__file__.startswith(sys.prefix), candor.__file__
assert importlib.resources.files("candor").joinpath("py.typed").is_file()
"""

with tempfile.TemporaryDirectory() as home, Server(home, "demo", candor=sys.argv[1]) as demo:

    def fetch(path):
        with build_opener(ProxyHandler({})).open(demo.address + path) as answer:
            return answer.read().decode()

    pages = fetch("/") + fetch("/answer/?language=pt") + fetch("/answer/?language=zh-hant")
    assert ">Começar<" in pages, "the Portuguese translation is missing"
    assert ">歡迎<" in pages, "the Chinese translation is missing"
    assets = {*re.findall(r'"(/static/[^"]+)"', pages), "/static/report.css"}
    assert "/static/patient.css" in assets
    assert all(fetch(path) for path in assets)
    report = demo.run("instrument", "show", "grix")
    assert "dry_day" in report
    assert "Traceback" not in demo.output, demo.output
    print(f"{sys.argv[1]} runs the demo, with {len(assets)} static files and its translations")

    # The README's example, with that installation's Python and nothing of the checkout.
    python = Path(sys.argv[1]).with_name("python")
    subprocess.run([python, "-I", "-c", FRAME + README_EXAMPLE + TYPED], cwd=home, check=True)
    assert Path(home, "report.pdf").read_bytes().startswith(b"%PDF")
    print(f"{python} runs the README's example")
