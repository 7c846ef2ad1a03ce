"""The network between one device and the server, which a test can cut."""

import socket
import threading
from contextlib import suppress


class Cable:
    """Passes each connection on to a port on loopback. It also serves as a browser's HTTP proxy."""

    def __init__(self, port):
        self.target, self.is_cut, self.ends = ("127.0.0.1", port), False, set()
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        self.is_cut = True
        for end in list(self.ends):
            self._hang_up(end)

    def mend(self):
        self.is_cut = False

    def close(self):
        self.cut()
        self._hang_up(self.listener)

    def _accept(self):
        with suppress(OSError):  # the listener is closed
            while True:
                near, _ = self.listener.accept()
                if self.is_cut:
                    self._hang_up(near)
                    continue
                far = socket.create_connection(self.target)
                self.ends |= {near, far}
                for ends in ((near, far), (far, near)):
                    threading.Thread(target=self._carry, args=ends, daemon=True).start()

    def _carry(self, source, sink):
        with suppress(OSError):
            while (data := source.recv(65536)) and not self.is_cut:
                sink.sendall(data)
        self._hang_up(source)
        self._hang_up(sink)

    def _hang_up(self, end):
        self.ends.discard(end)
        with suppress(OSError):
            end.shutdown(socket.SHUT_RDWR)
        end.close()
