sites:
  - {code: maple, name: Maple Hill Hospital (fictitious), time_zone: America/Toronto}
  - {code: wrenfield, name: Wrenfield Infirmary (fictitious), time_zone: Europe/London}
languages: {en: 6, es: 1, pt: 1, zh-hans: 1, zh-hant: 1}
recruiting_days: 1100
age: [62, 9]
shares:
  sex: {Female: 1, Male: 3}
  tumour: {Mouth: 20, Oropharynx: 40, Nasopharynx: 10, Hypopharynx: 8, Larynx: 22}
  stage: {I: 15, II: 20, III: 25, IV: 40}
effects:
  stage: {I: -0.7, II: -0.3, III: 0.1, IV: 0.4}
memory: {lasting: 0.6, days: 45, habit: 0.5}
gaps: {item: 0.015, visit: 0.08, leaving: 0.17}
# Most symptoms settle within months, while a dry mouth and a changed taste linger.
pathways:
  - patients: 24
    arm: Radiotherapy
    events: {treatment_start: [3, 7], treatment_end: [52, 54]}
    since: treatment_start
    course:
      general: {0: 0, 7: 0.2, 21: 1.3, 48: 2.3, 140: 0.5, 230: 0, 410: -0.3}
      saliva: {0: 0, 7: 0.5, 21: 2, 48: 3, 140: 2.4, 230: 1.9, 410: 1.4}
  - patients: 36
    arm: Chemoradiotherapy
    events: {treatment_start: [3, 7], treatment_end: [52, 54]}
    since: treatment_start
    course:
      general: {0: 0, 7: 0.5, 21: 1.9, 48: 3.2, 140: 0.9, 230: 0.3, 410: -0.1}
      saliva: {0: 0, 7: 0.6, 21: 2.3, 48: 3.5, 140: 2.8, 230: 2.3, 410: 1.7}
