sites:
  - {code: bauhinia, name: Bauhinia Hospital (fictitious), time_zone: Asia/Hong_Kong}
  - {code: lantern-bay, name: Lantern Bay Hospital (fictitious), time_zone: Asia/Hong_Kong}
languages: {zh-hant: 9, en: 1}
recruiting_days: 700
age: [49.6, 10.9]
shares:
  sex: {Female: 65, Male: 72}
noted:
  worst_grade: {instrument: who-mucositis, item: grade, take: highest}
memory: {lasting: 0.5, days: 10, habit: 0.6}
susceptibility: 0.33
gaps: {item: 0.008, visit: 0.05, leaving: 0.07}
pathways:
  - patients: 61
    arm: Chemotherapy
    events: {treatment_start: [0, 3]}
    since: treatment_start
    course:
      general: {0: 0, 3: 0.7, 9: 2.5, 14: 2.5, 20: 1.2, 27: 0.3}
      weight: {0: 0, 27: 1.5}
  - patients: 16
    arm: Transplant
    events: {treatment_start: [0, 3]}
    since: treatment_start
    course:
      general: {0: 0, 3: 0.8, 9: 3.4, 14: 3.6, 20: 2, 27: 0.8}
      weight: {0: 0, 27: 3}
  - patients: 60
    arm: Radiotherapy
    events: {treatment_start: [0, 3]}
    since: treatment_start
    course:
      general: {0: 0, 6: 0.9, 13: 2.5, 27: 3.7, 41: 4.1, 48: 3.7, 69: 1.7}
      weight: {0: 0, 13: 1, 55: 6, 69: 6}
