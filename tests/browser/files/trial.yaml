code: trial
title: Dry mouth in two arms
languages: [pt, en]
sites: [{code: north, name: North clinic, time_zone: UTC}]
arms: [Photon, Proton]
timepoints:
  - {code: baseline, phase: baseline, anchor: enrolled, at: 0 days, window: [0, 7], instruments: [grix]}
  - {code: month-3, phase: follow-up, anchor: enrolled, at: 3 months, window: [-14, 14], instruments: [grix]}
