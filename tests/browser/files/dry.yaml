code: dry
title: Dry mouth round radiotherapy
languages: [pt, en]
sites: [{code: north, name: North clinic, time_zone: UTC}]
events: [treatment_start, treatment_end]
timepoints:
  - {code: baseline, phase: baseline, anchor: treatment_start, at: 0 days, window: [-14, 0], instruments: [grix, dry-mouth]}
  - {code: week, phase: treatment, anchor: treatment_start, at: 1 week, repeat: {every: 1 week, times: 3}, window: [-2, 2], instruments: [grix]}
  - {code: month-3, phase: follow-up, anchor: treatment_end, at: 3 months, window: [-14, 14], instruments: [grix]}
