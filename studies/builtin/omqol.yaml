code: omqol
title: Oral mucositis during treatment (OMQoL)
description: >-
  Patients answer twice a week for 4 weeks from the start of chemotherapy or a transplant, or
  weekly for 10 weeks from the start of radiotherapy. A random third answer again within 3 days of
  day 14. After the design of Cheng 2010.
languages: [zh-hant, en]
arms: [Chemotherapy, Transplant, Radiotherapy]
cohorts:
  - {code: all, title: All patients, who: everyone}
  - {code: retested, who: random, share: 0.33}
characteristics:
  - {code: age, title: Age in years}
  - {code: sex, choices: [Female, Male]}
  - {code: worst_grade, title: Worst WHO grade, choices: ["0", "1", "2", "3", "4"]}
events: [treatment_start]

# Day 1 is the day on which treatment starts, so day 4 is 3 days after it.
timepoints:
  - code: day-1
    title: Day 1
    phase: baseline
    anchor: treatment_start
    at: 0 days
    window: [-3, 0]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
  - code: day-4
    title: Day 4
    phase: treatment
    anchor: treatment_start
    at: 3 days
    window: [-1, 1]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
    arms: [Chemotherapy, Transplant]
  - code: day-7
    title: Day 7
    phase: treatment
    anchor: treatment_start
    at: 6 days
    window: [-1, 1]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
  - code: day-10
    title: Day 10
    phase: treatment
    anchor: treatment_start
    at: 9 days
    window: [-1, 1]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
    arms: [Chemotherapy, Transplant]
  - code: day-14
    title: Day 14
    phase: treatment
    anchor: treatment_start
    at: 13 days
    window: [-1, 1]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
  - code: retest
    title: Retest after day 14
    phase: treatment
    anchor: answered day-14
    at: 1 day
    window: [0, 2]
    instruments: [omqol]
    cohorts: [retested]
  - code: day-17
    title: Day 17
    phase: treatment
    anchor: treatment_start
    at: 16 days
    window: [-1, 1]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
    arms: [Chemotherapy, Transplant]
  - code: day-21
    title: Day 21
    phase: treatment
    anchor: treatment_start
    at: 20 days
    window: [-1, 1]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
  - code: day-24
    title: Day 24
    phase: treatment
    anchor: treatment_start
    at: 23 days
    window: [-1, 1]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
    arms: [Chemotherapy, Transplant]
  - code: day-28
    title: Day 28
    phase: treatment
    anchor: treatment_start
    at: 27 days
    window: [-1, 1]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
  - code: day-35
    title: Day 35
    phase: treatment
    anchor: treatment_start
    at: 34 days
    window: [-2, 2]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
    arms: [Radiotherapy]
  - code: day-42
    title: Day 42
    phase: treatment
    anchor: treatment_start
    at: 41 days
    window: [-2, 2]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
    arms: [Radiotherapy]
  - code: day-49
    title: Day 49
    phase: treatment
    anchor: treatment_start
    at: 48 days
    window: [-2, 2]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
    arms: [Radiotherapy]
  - code: day-56
    title: Day 56
    phase: follow-up
    anchor: treatment_start
    at: 55 days
    window: [-2, 2]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
    arms: [Radiotherapy]
  - code: day-63
    title: Day 63
    phase: follow-up
    anchor: treatment_start
    at: 62 days
    window: [-2, 2]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
    arms: [Radiotherapy]
  - code: day-70
    title: Day 70
    phase: follow-up
    anchor: treatment_start
    at: 69 days
    window: [-2, 2]
    instruments: [omqol, qlq-c30, om-symptoms, who-mucositis, body-weight]
    random_order: true
    arms: [Radiotherapy]

alerts:
  - {instrument: om-symptoms, item: mouth_pain, over: 80}
  - {instrument: omqol, item: q28, answers: [4]}

analysis:
  retest: [[day-14, retest]]
  change: [[day-1, day-14], [day-14, day-28], [day-1, day-42], [day-42, day-70]]
  groups: [who-mucositis.who_grade, arm]
  anchors: [who-mucositis.who_grade]
  comparators:
    - who-mucositis.who_grade
    - om-symptoms.mouth_pain
    - om-symptoms.throat_pain
    - om-symptoms.eating
    - om-symptoms.swallowing
    - om-symptoms.speaking
    - om-symptoms.dryness
    - qlq-c30.ql
    - qlq-c30.pf
    - qlq-c30.rf
    - qlq-c30.ef
    - qlq-c30.cf
    - qlq-c30.sf
    - body-weight.weight_kg
  # On day 1 hardly anyone has mucositis, so the items have no structure to find.
  structure_at: day-14
  where: who-mucositis.who_grade >= 1
  factors: 4
  # These endpoints are this plan's, as examples. Only these days are asked of every arm.
  endpoints:
    - code: primary
      title: Symptoms over the first 4 weeks
      scale: omqol.symptoms
      measure: mean
      at: [day-7, day-14, day-21, day-28]
      confirmatory: true
    - code: diet
      title: Diet worse by 10 points on day 14
      scale: omqol.diet
      measure: worse
      at: day-14
      by: 10
  hypotheses:
    # The paper expects the AUC to follow that of the WHO grade. The sizes are this plan's.
    - scale: omqol.symptoms
      comparator: who-mucositis.who_grade
      at: auc
      method: spearman
      direction: negative
      at_least: 0.5
    - scale: omqol.diet
      comparator: who-mucositis.who_grade
      at: auc
      method: spearman
      direction: negative
      at_least: 0.5
    - scale: omqol.social
      comparator: who-mucositis.who_grade
      at: auc
      method: spearman
      direction: negative
      at_least: 0.5
    - scale: omqol.swallowing
      comparator: who-mucositis.who_grade
      at: auc
      method: spearman
      direction: negative
      at_least: 0.5
    - {scale: omqol.symptoms, comparator: qlq-c30.ql, at: peak, direction: positive, at_least: 0.3}
    - {scale: omqol.diet, comparator: qlq-c30.ql, at: peak, direction: positive, at_least: 0.3}
    - {scale: omqol.social, comparator: qlq-c30.ql, at: peak, direction: positive, at_least: 0.3}
    - {scale: omqol.swallowing, comparator: qlq-c30.ql, at: peak, direction: positive, at_least: 0.3}
    - {scale: omqol.symptoms, anchor: who-mucositis.who_grade, direction: negative, at_least: 0.3}
    - {scale: omqol.diet, anchor: who-mucositis.who_grade, direction: negative, at_least: 0.3}
    - {scale: omqol.social, anchor: who-mucositis.who_grade, direction: negative, at_least: 0.3}
    - {scale: omqol.swallowing, anchor: who-mucositis.who_grade, direction: negative, at_least: 0.3}
