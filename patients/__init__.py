"""Who answers: enrolment, visits, tablets, responses and scores."""
