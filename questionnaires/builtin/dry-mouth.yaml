code: dry-mouth
version: 1
title:
  en: One question about dryness
  pt: Uma pergunta sobre a secura
short_name: Dry mouth question
languages: [en, pt]
wording: stand-in
machine_drafted: [pt]
citation: >-
  The single question used by Freitas F, Braz D, Pereira R, et al. Med Oral Patol Oral Cir Bucal
  2022;27(6):e525-31. doi:10.4317/medoral.25428
wording_source: The methods of Freitas 2022 give the question in English.
assumed:
  - The paper gives the four answers but no codes for them. 1 to 4 is assumed.
instructions:
  en: Choose the answer that fits you best.
  pt: Escolha a resposta mais certa para si.
recall:
  en: In general
  pt: Em geral

responses:
  frequency:
    options:
      - {value: 1, label: {en: Never, pt: Nunca}}
      - {value: 2, label: {en: Occasionally, pt: Ocasionalmente}}
      - {value: 3, label: {en: Frequently, pt: Frequentemente}}
      - {value: 4, label: {en: Always, pt: Sempre}}

items:
  - code: frequency
    response: frequency
    topic: Frequency of dry mouth
    text:
      en: Do you find yourself short of saliva?
      pt: Acontece-lhe ficar com falta de saliva?

scales:
  - code: dryness
    title: Frequency of dry mouth
    items: [frequency]
    score: mean
    higher_is: worse
