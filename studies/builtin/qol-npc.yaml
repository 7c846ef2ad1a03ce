code: qol-npc
title: Living with nasopharyngeal cancer (QOL-NPC)
description: >-
  Patients answer once, whether before, during or years after radiotherapy. Inpatients answer
  again 2 to 3 days later, and those not yet treated after 50 days of radiotherapy. After the
  validation of the QOL-NPC, version 2.
languages: [zh-hans, en]
cohorts:
  - {code: all, title: All patients, who: everyone}
  - {code: inpatients, who: chosen}
  - {code: untreated, title: Not yet treated, who: chosen}
characteristics:
  - {code: age, title: Age in years}
  - {code: sex, choices: [Female, Male]}
  - {code: stage, choices: [I, II, III, IV]}
  - code: phase
    title: Phase of radiotherapy
    choices: [Before, During, Up to 1 year after, 1 to 5 years after, Over 5 years after]
  - code: method
    title: Method of radiotherapy
    choices: [None yet, Intensity-modulated, Three-dimensional, Conventional]
events: [treatment_start]

timepoints:
  - code: baseline
    title: Enrolment
    phase: baseline
    anchor: enrolled
    at: 0 days
    window: [0, 3]
    instruments: [qol-npc, fact-hn]
  - code: retest
    title: 2 to 3 days later
    phase: baseline
    anchor: answered baseline
    at: 2 days
    window: [0, 1]
    instruments: [qol-npc]
    cohorts: [inpatients]
  - code: day-50
    title: After 50 days of radiotherapy
    phase: treatment
    anchor: treatment_start
    at: 50 days
    window: [-2, 2]
    instruments: [qol-npc]
    cohorts: [untreated]

analysis:
  retest: [[baseline, retest]]
  change: [[baseline, day-50]]
  groups: [phase, method]
  comparators: [fact-hn.pwb, fact-hn.swb, fact-hn.ewb, fact-hn.fwb, fact-hn.fact_g, fact-hn.hncs]
  factors: 4
