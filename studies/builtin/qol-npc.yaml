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
  hypotheses:
    # Each domain should agree with its counterpart, and be worst during radiotherapy. The sizes
    # are this plan's.
    - {scale: qol-npc.ph, comparator: fact-hn.pwb, direction: positive, at_least: 0.4}
    - {scale: qol-npc.ps, comparator: fact-hn.ewb, direction: positive, at_least: 0.4}
    - {scale: qol-npc.so, comparator: fact-hn.swb, direction: positive, at_least: 0.4}
    - {scale: qol-npc.se, comparator: fact-hn.hncs, direction: positive, at_least: 0.4}
    - {scale: qol-npc.ph, group: phase, levels: [Before, During], direction: negative, at_least: 0.2}
    - {scale: qol-npc.ps, group: phase, levels: [Before, During], direction: negative, at_least: 0.2}
    - {scale: qol-npc.so, group: phase, levels: [Before, During], direction: negative, at_least: 0.2}
    - {scale: qol-npc.se, group: phase, levels: [Before, During], direction: negative, at_least: 0.2}
    - {scale: qol-npc.ph, change: [baseline, day-50], direction: negative, at_least: 0.2}
    - {scale: qol-npc.ps, change: [baseline, day-50], direction: negative, at_least: 0.2}
    - {scale: qol-npc.so, change: [baseline, day-50], direction: negative, at_least: 0.2}
    - {scale: qol-npc.se, change: [baseline, day-50], direction: negative, at_least: 0.2}
