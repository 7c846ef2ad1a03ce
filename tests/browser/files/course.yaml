code: course
title: From consent to follow-up
languages: [en]
sites: [{code: north, name: North clinic, time_zone: UTC, contact: "Day unit, extension 4400"}]
events: [treatment_start, treatment_end]
alerts:
  - {instrument: grix, scale: total, worse_by: 14}
timepoints:
  - {code: baseline, phase: baseline, anchor: treatment_start, at: 0 days, window: [-14, 0], instruments: [grix]}
  - {code: week, phase: treatment, anchor: treatment_start, at: 2 weeks, repeat: {every: 2 weeks, times: 2}, window: [-2, 2], instruments: [grix]}
  - {code: end, phase: treatment, anchor: treatment_end, at: 0 days, window: [-2, 14], instruments: [grix]}
  - {code: month-1, phase: follow-up, anchor: treatment_end, at: 4 weeks, window: [-7, 14], instruments: [grix]}
