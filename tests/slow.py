"""A pytest plugin for the tests marked `slow`: they start first, and `--quick` leaves them out."""

import gc
import os

import pytest

SLOW_FOLDERS = ("stack", "stateful", "browser")
"""Every test in these is slow. They start in this order, so that no long one is left to the end."""


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="Leave out the tests marked slow.")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: takes seconds, so --quick leaves it out")


@pytest.hookimpl(optionalhook=True, tryfirst=True)
def pytest_xdist_auto_num_workers(config):
    """Slow tests often wait for a server, so more workers than cores keep the cores busy."""
    return (os.cpu_count() or 1) + (0 if config.getoption("quick") else 1)


def pytest_ignore_collect(collection_path, config):
    is_slow = collection_path in [config.rootpath / "tests" / name for name in SLOW_FOLDERS]
    return (is_slow and config.getoption("quick")) or None


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_collection_modifyitems(config, items):
    def rank(item):
        return (*SLOW_FOLDERS, item.path.parent.name).index(item.path.parent.name)

    for item in items:
        if item.path.parent.name in SLOW_FOLDERS:
            item.add_marker("slow")
    if config.getoption("quick"):
        slow = [item for item in items if item.get_closest_marker("slow")]
        config.hook.pytest_deselected(items=slow)
        items[:] = [item for item in items if not item.get_closest_marker("slow")]
    yield
    items.sort(key=rank)  # after pytest-django, which would put them last


def pytest_collection_finish():
    """Collect garbage less often, and never among what is imported by now, which stays for good."""
    gc.freeze()
    gc.set_threshold(50_000)
