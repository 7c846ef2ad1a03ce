code: grix
title: Dry mouth after radiotherapy (GRIX)
description: >-
  Patients who have had head and neck radiotherapy are interviewed twice, 2 weeks apart, and
  their salivary flow is measured once. After the design of Freitas 2022.
languages: [pt, en]
characteristics:
  - {code: age, title: Age in years}
  - {code: sex, choices: [Female, Male]}
  - code: dry_mouth
    title: First answer to the dry mouth question
    choices: [Never, Occasionally, Frequently, Always]

timepoints:
  - code: baseline
    title: First interview
    phase: baseline
    anchor: enrolled
    at: 0 days
    window: [0, 7]
    instruments: [grix, dry-mouth, salivary-flow]
  - code: retest
    title: 2 weeks later
    phase: follow-up
    anchor: answered baseline
    at: 2 weeks
    window: [-2, 3]
    instruments: [grix, dry-mouth]

analysis:
  retest: [[baseline, retest]]
  anchor_questions: [dry-mouth.dryness]
  groups: [dry_mouth]
  comparators:
    - salivary-flow.resting_flow
    - salivary-flow.stimulated_flow
    - salivary-flow.flow_difference
    - dry-mouth.dryness
  hypotheses:
    # The paper expects more dryness with less saliva. The sizes are this plan's.
    - {scale: grix.total, comparator: salivary-flow.resting_flow, direction: negative, at_least: 0.3}
    - {scale: grix.total, comparator: salivary-flow.stimulated_flow, direction: negative, at_least: 0.3}
    - {scale: grix.total, comparator: salivary-flow.flow_difference, direction: negative, at_least: 0.3}
    - {scale: grix.total, comparator: dry-mouth.dryness, direction: positive, at_least: 0.5}
