"""Who answers: enrolment, visits, tablets, responses and scores."""

import candor_base.old_paths  # noqa: F401
