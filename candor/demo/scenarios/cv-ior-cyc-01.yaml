sites:
  - {code: ceiba, name: Instituto La Ceiba (fictitious), time_zone: America/Havana}
languages: {es: 1}
recruiting_days: 900
age: [61, 11]
shares:
  sex: {Female: 23, Male: 77}
  tumour: {Mouth or oropharynx: 270, Larynx: 228, Nasopharynx: 22}
  stage: {I: 33, II: 24, III: 25, IV: 18}
effects:
  stage: {I: -0.35, II: 0, III: 0.25, IV: 0.4}
memory: {lasting: 0.9, days: 60, habit: 0.75}
gaps: {item: 0.006, visit: 0.03, leaving: 0.04}
seconds_an_item: 5.3
pathways:
  - patients: 400
    cohorts: [treated]
    events: {treatment_start: [3, 10], treatment_end: [52, 56]}
    since: treatment_start
    # The paper finds every domain lower at each visit than at the one before.
    course: {general: {0: 0, 48: 0.6, 76: 1.15}}
  - patients: 40
    cohorts: [stable]
