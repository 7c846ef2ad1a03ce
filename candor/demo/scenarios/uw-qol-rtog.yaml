sites:
  - {code: lakeside, name: Lakeside Cancer Center (fictitious), time_zone: America/Chicago}
  - {code: maple, name: Maple Hill Hospital (fictitious), time_zone: America/Toronto}
languages: {en: 1}
recruiting_days: 1500
age: [58.2, 8.6]
shares:
  sex: {Female: 19, Male: 118}
  zubrod: {0: 111, 1: 25, 2: 1}
  chemotherapy: {"No": 25, "Yes": 112}
  since_radiotherapy: {3 to 6 months: 36, 6 to 12 months: 53, 1 to 2 years: 48}
effects:
  zubrod: {0: -0.1, 1: 0.4, 2: 0.8}
memory: {lasting: 0.8, days: 150, habit: 0.7}
gaps: {item: 0.012, visit: 0.15, leaving: 0.22}
pathways:
  - patients: 69
    arm: Nerve stimulation
    course: {general: {0: 0, 120: -0.35, 270: -0.5, 450: -0.6}}
  - patients: 68
    arm: Pilocarpine
    course: {general: {0: 0, 120: -0.2, 270: -0.35, 450: -0.45}}
