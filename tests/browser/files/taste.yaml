code: taste-study
title: Taste after radiotherapy
languages: [en, pt]
timepoints:
  - {code: baseline, phase: baseline, anchor: enrolled, at: 0 days, window: [0, 7], instruments: [taste]}
