sites:
  - {code: gaivota, name: Hospital da Gaivota (fictitious), time_zone: Europe/Lisbon}
languages: {pt: 1}
mode: interview
recruiting_days: 240
age: [59.9, 10.3]
shares:
  sex: {Female: 7, Male: 30}
noted:
  dry_mouth: {instrument: dry-mouth, item: frequency, take: first}
memory: {lasting: 0.65, days: 7, habit: 0.3}
gaps: {item: 0.002, visit: 0.02, leaving: 0.02}
seconds_an_item: 14
pathways:
  - patients: 37
    course: {general: {0: 0, 14: 0.12}}
