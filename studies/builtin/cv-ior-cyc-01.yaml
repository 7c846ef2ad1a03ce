code: cv-ior-cyc-01
title: Quality of life through treatment (CV-IOR-CyC-01)
description: >-
  Patients with head and neck cancer answer before treatment, at its end and 4 weeks later. A
  separate, clinically stable cohort answers twice, 30 days apart. After the design of
  Lugo-Alonso 2017.
languages: [es, en]
cohorts:
  - {code: treated, title: In treatment, who: chosen}
  - {code: stable, title: Clinically stable, who: chosen}
characteristics:
  - {code: age, title: Age in years}
  - {code: sex, choices: [Female, Male]}
  - {code: tumour, title: Site of the tumour, choices: [Mouth or oropharynx, Larynx, Nasopharynx]}
  - {code: stage, choices: [I, II, III, IV]}
events: [treatment_start, treatment_end]

timepoints:
  - code: baseline
    title: Before treatment
    phase: baseline
    anchor: treatment_start
    at: 0 days
    window: [-14, 0]
    instruments: [cv-ior-cyc-01]
    cohorts: [treated]
  - code: end
    title: End of treatment
    phase: treatment
    anchor: treatment_end
    at: 0 days
    window: [-2, 5]
    instruments: [cv-ior-cyc-01]
    cohorts: [treated]
  - code: week-4
    title: 4 weeks after
    phase: follow-up
    anchor: treatment_end
    at: 4 weeks
    window: [-7, 7]
    instruments: [cv-ior-cyc-01]
    cohorts: [treated]
  - code: test
    title: Stable, first time
    phase: baseline
    anchor: enrolled
    at: 0 days
    window: [0, 7]
    instruments: [cv-ior-cyc-01]
    cohorts: [stable]
  - code: retest
    title: Stable, 30 days later
    phase: follow-up
    anchor: answered test
    at: 30 days
    window: [-3, 3]
    instruments: [cv-ior-cyc-01]
    cohorts: [stable]

analysis:
  retest: [[test, retest]]
  change: [[baseline, end], [end, week-4]]
  groups: [stage]
  comparators: [cv-ior-cyc-01.perceived_health, cv-ior-cyc-01.perceived_hrqol]
  multitrait_at: [baseline, end]
  # One for each domain. With 65 items, the rule of the mean eigenvalue gives far too many.
  factors: 3
  hypotheses:
    # The paper expects scores to fall with stage, and with treatment. The sizes are this plan's.
    - {scale: physical, group: stage, levels: [I, IV], direction: negative, at_least: 0.2}
    - {scale: psychosocial, group: stage, levels: [I, IV], direction: negative, at_least: 0.2}
    - {scale: symptoms, group: stage, levels: [I, IV], direction: negative, at_least: 0.2}
    - {scale: index, group: stage, levels: [I, IV], direction: negative, at_least: 0.2}
    - {scale: physical, change: [baseline, end], direction: negative, at_least: 0.2}
    - {scale: psychosocial, change: [baseline, end], direction: negative, at_least: 0.2}
    - {scale: symptoms, change: [baseline, end], direction: negative, at_least: 0.2}
    - {scale: index, change: [baseline, end], direction: negative, at_least: 0.2}
