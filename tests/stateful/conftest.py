import pytest

# So that a failed comparison with the model shows both sides.
pytest.register_assert_rewrite("tests.stateful.records_checks")
