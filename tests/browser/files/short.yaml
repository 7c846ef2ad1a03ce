code: short
title: A short sitting
languages: [en, pt]
sites: [{code: south, name: South clinic, time_zone: UTC, contact: "Ward 4, 555 0100"}]
required: {four: [first]}
timepoints:
  - {code: baseline, phase: baseline, anchor: enrolled, at: 0 days, window: [-1, 7], instruments: [four]}
