code: salivary-flow
version: 1
title:
  en: Salivary flow
  pt: Fluxo salivar
short_name: Salivary flow
languages: [en, pt]
filled_by: staff
machine_drafted: [pt]
citation: >-
  As measured by Freitas F, Braz D, Pereira R, et al. Med Oral Patol Oral Cir Bucal
  2022;27(6):e525-31. doi:10.4317/medoral.25428
assumed:
  - The range of 0 to 15 ml/min is there to catch typing errors. It is not a clinical limit.
instructions:
  en: Enter each flow as the volume collected divided by the minutes taken.
  pt: Registe cada fluxo como o volume recolhido a dividir pelos minutos de recolha.
recall:
  en: At this visit
  pt: Nesta consulta

responses:
  flow:
    number: {min: 0, max: 15, unit: ml/min}

items:
  - code: resting
    response: flow
    topic: Resting flow
    text:
      en: What was the flow at rest?
      pt: Qual foi o fluxo em repouso?
  - code: stimulated
    response: flow
    topic: Stimulated flow
    text:
      en: What was the flow after stimulation?
      pt: Qual foi o fluxo após estimulação?

scales:
  - code: resting_flow
    title: Resting flow (ml/min)
    items: [resting]
    score: mean
    higher_is: better
  - code: stimulated_flow
    title: Stimulated flow (ml/min)
    items: [stimulated]
    score: mean
    higher_is: better
  - code: flow_difference
    title: Stimulated minus resting flow (ml/min)
    items: [stimulated, resting]
    score: difference
    higher_is: better
    min_answered: 2
