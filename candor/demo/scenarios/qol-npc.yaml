sites:
  - {code: kapok, name: Kapok Cancer Centre (fictitious), time_zone: Asia/Shanghai}
languages: {zh-hans: 1}
recruiting_days: 330
age: [47, 11.1]
shares:
  sex: {Female: 146, Male: 341}
  stage: {I: 22, II: 78, III: 227, IV: 160}
  method: {Intensity-modulated: 294, Three-dimensional: 47, Conventional: 86}
effects:
  phase: {Before: -0.42, During: 0.37, Up to 1 year after: 0.05, 1 to 5 years after: -0.3, Over 5 years after: -0.65}
  method: {Intensity-modulated: -0.17, Three-dimensional: 0.25, Conventional: 0.5}
memory: {lasting: 0.9, days: 20, habit: 0.65}
gaps: {item: 0.013, visit: 0.02, leaving: 0.01}
seconds_an_item: 17
pathways:
  - patients: 60
    cohorts: [inpatients, untreated]
    shares: {phase: {Before: 1}, method: {None yet: 1}}
    events: {treatment_start: [7, 12]}
    since: treatment_start
    course: {general: {0: 0, 50: 0.4}}
  - patients: 20
    cohorts: [inpatients]
    shares: {phase: {During: 1}}
    events: {treatment_start: [-35, -7]}
  - patients: 151
    shares: {phase: {During: 1}}
    events: {treatment_start: [-42, -7]}
  - patients: 145
    shares: {phase: {Up to 1 year after: 1}}
    events: {treatment_start: [-400, -60]}
  - patients: 65
    shares: {phase: {1 to 5 years after: 1}}
    events: {treatment_start: [-1850, -430]}
  - patients: 46
    shares: {phase: {Over 5 years after: 1}}
    events: {treatment_start: [-3600, -1900]}
