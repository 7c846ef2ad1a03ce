code: mixed
title: Every kind of item
languages: [en, ar]
sites: [{code: north, name: North clinic, time_zone: UTC}]
required: {every-kind: [any]}
timepoints:
  - {code: baseline, phase: baseline, anchor: enrolled, at: 0 days, window: [-1, 7], instruments: [every-kind]}
