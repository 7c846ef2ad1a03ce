code: uw-qol-rtog
title: Symptoms after radiotherapy (UW-QOL, RTOG)
description: >-
  Patients with a dry mouth join 3 months to 2 years after head and neck radiotherapy, in two
  arms, and are followed for 15 months. After the design of Pugh 2017.
languages: [en]
arms: [Nerve stimulation, Pilocarpine]
characteristics:
  - {code: age, title: Age in years}
  - {code: sex, choices: [Female, Male]}
  - {code: zubrod, title: Zubrod performance status, choices: ["0", "1", "2"]}
  - {code: chemotherapy, title: Earlier chemotherapy, choices: ["No", "Yes"]}
  - code: since_radiotherapy
    title: Time since radiotherapy
    choices: [3 to 6 months, 6 to 12 months, 1 to 2 years]

timepoints:
  - code: baseline
    title: Enrolment
    phase: baseline
    anchor: enrolled
    at: 0 days
    window: [0, 14]
    instruments: [uw-qol-rtog, xeqols]
  - code: month-4
    title: 4 months
    phase: follow-up
    anchor: enrolled
    at: 4 months
    window: [-14, 14]
    instruments: [uw-qol-rtog, xeqols]
  - code: month-6
    title: 6 months
    phase: follow-up
    anchor: enrolled
    at: 6 months
    window: [-14, 14]
    instruments: [uw-qol-rtog, xeqols]
  - code: month-9
    title: 9 months
    phase: follow-up
    anchor: enrolled
    at: 9 months
    window: [-21, 21]
    instruments: [uw-qol-rtog, xeqols]
  - code: month-15
    title: 15 months
    phase: follow-up
    anchor: enrolled
    at: 15 months
    window: [-28, 28]
    instruments: [uw-qol-rtog, xeqols]

analysis:
  retest: [[month-4, month-6], [month-6, month-9], [month-9, month-15]]
  change: [[baseline, month-9], [baseline, month-15]]
  groups: [arm]
  comparators: [xeqols.total]
  factors: 4
  # These endpoints are this plan's, as examples.
  covariates: [zubrod]
  endpoints:
    - code: primary
      title: Symptoms at 9 months
      scale: uw-qol-rtog.total11
      measure: mean
      at: month-9
      confirmatory: true
    - code: dry-mouth
      title: Quality of life with a dry mouth at 9 months
      scale: xeqols.total
      measure: mean
      at: month-9
      confirmatory: true
    - code: responders
      title: Improved by half a point at 9 months
      scale: xeqols.total
      measure: improved
      at: month-9
      by: 0.5
      missing: as-failure
  hypotheses:
    # The paper sets the total against that of the XeQOLS at each visit. The size is this plan's.
    - scale: uw-qol-rtog.total11
      comparator: xeqols.total
      at: baseline
      direction: positive
      at_least: 0.5
    - scale: uw-qol-rtog.total11
      comparator: xeqols.total
      at: month-4
      direction: positive
      at_least: 0.5
    - scale: uw-qol-rtog.total11
      comparator: xeqols.total
      at: month-6
      direction: positive
      at_least: 0.5
    - scale: uw-qol-rtog.total11
      comparator: xeqols.total
      at: month-9
      direction: positive
      at_least: 0.5
    - scale: uw-qol-rtog.total11
      comparator: xeqols.total
      at: month-15
      direction: positive
      at_least: 0.5
