code: head-neck
title: Everyday head and neck radiotherapy
description: >-
  Quality of life before radiotherapy, every week during it, at its end, and 3, 6 and 12 months
  after, with the EORTC core questionnaire and its head and neck module.
languages: [en, es, pt, zh-hans, zh-hant]
arms: [Radiotherapy, Chemoradiotherapy]
characteristics:
  - {code: age, title: Age in years}
  - {code: sex, choices: [Female, Male]}
  - code: tumour
    title: Site of the tumour
    choices: [Mouth, Oropharynx, Nasopharynx, Hypopharynx, Larynx]
  - {code: stage, choices: [I, II, III, IV]}
events: [treatment_start, treatment_end]

timepoints:
  - code: baseline
    title: Before radiotherapy
    phase: baseline
    anchor: treatment_start
    at: 0 days
    window: [-14, 0]
    instruments: [qlq-c30, qlq-hn35]
  - code: week
    title: Week
    phase: treatment
    anchor: treatment_start
    at: 1 week
    window: [-2, 2]
    instruments: [qlq-c30, qlq-hn35]
    # The last week belongs to the visit at the end.
    repeat: {every: 1 week, times: 7, until: treatment_end - 5 days}
  - code: end
    title: End of radiotherapy
    phase: treatment
    anchor: treatment_end
    at: 0 days
    window: [-2, 7]
    instruments: [qlq-c30, qlq-hn35]
  - code: month-3
    title: 3 months after
    phase: follow-up
    anchor: treatment_end
    at: 3 months
    window: [-14, 14]
    instruments: [qlq-c30, qlq-hn35]
  - code: month-6
    title: 6 months after
    phase: follow-up
    anchor: treatment_end
    at: 6 months
    window: [-21, 21]
    instruments: [qlq-c30, qlq-hn35]
  - code: month-12
    title: 12 months after
    phase: follow-up
    anchor: treatment_end
    at: 12 months
    window: [-28, 28]
    instruments: [qlq-c30, qlq-hn35]

alerts:
  - {instrument: qlq-c30, item: q15, answers: [4]}
  - {instrument: qlq-c30, scale: pa, over: 66}
  - {instrument: qlq-c30, scale: ql, worse_by: 30}
  - {instrument: qlq-hn35, scale: swallowing, over: 66}

analysis:
  change: [[baseline, end], [end, month-3], [baseline, month-12]]
  groups: [arm, stage]
  comparators: [qlq-c30.ql]
  # These endpoints are examples. State the study's own before its first patient answers.
  covariates: [age]
  endpoints:
    - code: primary
      title: Global health at the end of radiotherapy
      scale: qlq-c30.ql
      measure: mean
      at: end
      confirmatory: true
    - code: sensitivity
      title: Global health, if drop-outs did as with radiotherapy alone
      scale: qlq-c30.ql
      measure: mean
      at: end
      missing: jump-to-reference
      tipping: true
    - code: decline
      title: Time to a confirmed decline in physical functioning
      scale: qlq-c30.pf
      measure: deterioration
      lasting: confirmed
      days: [28, 90]
    - code: swallowing
      title: Swallowing still worse 3 months after
      scale: qlq-hn35.swallowing
      measure: worse
      at: month-3
      by: 10
  hypotheses:
    - {scale: qlq-hn35.pain, change: [baseline, end], direction: positive, at_least: 0.5}
    - {scale: qlq-hn35.swallowing, change: [baseline, end], direction: positive, at_least: 0.5}
    - {scale: qlq-hn35.dry_mouth, change: [baseline, end], direction: positive, at_least: 0.5}
    - {scale: qlq-hn35.pain, comparator: qlq-c30.pa, at: end, direction: positive, at_least: 0.4}
    - {scale: qlq-c30.ql, change: [baseline, end], direction: negative, at_least: 0.2}
    - {scale: qlq-c30.fa, change: [baseline, end], direction: positive, at_least: 0.2}
