import subprocess
import sys

from kombu import Connection

from config.filequeue import Transport

SENDER = """
import sys
from tests.config.test_filequeue import connect
queue = connect(sys.argv[1]).SimpleQueue("jobs")
for number in range(1500):
    queue.put(number)
"""


def connect(folder):
    options = dict.fromkeys(("data_folder_in", "data_folder_out"), str(folder))
    options |= {"control_folder": f"{folder}/control", "polling_interval": 0}
    return Connection("filesystem://localhost/", transport=Transport, transport_options=options)


def test_messages_read_while_they_are_written_arrive_whole_and_in_order(tmp_path):
    queue = connect(tmp_path).SimpleQueue("jobs", no_ack=True)
    with subprocess.Popen([sys.executable, "-c", SENDER, tmp_path]) as sender:
        received = [queue.get(timeout=60).payload for _ in range(1500)]
    assert sender.returncode == 0
    assert received == list(range(1500))
