"""How many connections the web server accepts."""

import resource

CONNECTIONS = 8192
"""A tablet keeps up to two open, and the web server takes no more than this many."""


def allow_connections() -> None:
    """Raise the limit on open files, which is often 1,024. Each connection is one."""
    allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = CONNECTIONS + 1024
    if 0 < allowed < wanted:  # no limit reads as -1 on Linux
        resource.setrlimit(resource.RLIMIT_NOFILE, (most if 0 < most < wanted else wanted, most))
