"""Run the demo of an installed Candor: python -m tests.installed PATH/TO/candor"""

import re
import sys
import tempfile
from urllib.request import ProxyHandler, build_opener

from tests.servers import Server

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
