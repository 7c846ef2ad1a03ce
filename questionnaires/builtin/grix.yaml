code: grix
version: 1
title:
  en: Dry mouth and sticky saliva
  pt: Boca seca e saliva pegajosa
short_name: GRIX
languages: [en, pt]
wording: stand-in
machine_drafted: [pt]
citation: >-
  Freitas F, Braz D, Pereira R, et al. Validation of a Portuguese version of the Groningen
  radiotherapy-induced xerostomia questionnaire. Med Oral Patol Oral Cir Bucal 2022;27(6):e525-31.
  doi:10.4317/medoral.25428. The original is Beetz I, Burlage FR, Bijl HP, et al. Radiother Oncol
  2010;97:127-31.
wording_source: >-
  Table 1 of Freitas 2022 has the English and the Portuguese items. Ask the authors for permission
  to use them.
assumed:
  - >-
    The four subscales belong to the original questionnaire and are not used by Freitas 2022. Their
    items are assumed from the topics.
instructions:
  en: These questions are about your mouth and your saliva. Choose the answer that fits you best.
  pt: Estas perguntas são sobre a sua boca e a sua saliva. Escolha a resposta mais certa para si.
recall:
  en: During the past two weeks
  pt: Nas últimas duas semanas

responses:
  amount:
    options:
      - {value: 1, label: {en: Not at all, pt: Nada}}
      - {value: 2, label: {en: A little, pt: Um pouco}}
      - {value: 3, label: {en: Quite a bit, pt: Consideravelmente}}
      - {value: 4, label: {en: Very much, pt: Muito}}

items:
  - code: q1
    response: amount
    topic: Dry mouth by day
    text:
      en: From morning to evening, how much did your mouth dry out?
      pt: De manhã até ao fim da tarde, quanto lhe secou a boca?
  - code: q2
    response: amount
    topic: Dry mouth outdoors
    text:
      en: When you were out in the street, how much did your mouth dry out?
      pt: Quando andou na rua, quanto lhe secou a boca?
  - code: q3
    response: amount
    topic: Dry mouth and eating
    text:
      en: At meals, how much did a lack of saliva get in your way?
      pt: Às refeições, quanto é que a falta de saliva atrapalhou?
  - code: q4
    response: amount
    topic: Dry mouth when active
    text:
      en: When you were busy or on the move, how much did your mouth dry out?
      pt: Quando andou a fazer coisas ou a mexer-se, quanto lhe secou a boca?
  - code: q5
    response: amount
    topic: Dry mouth and talking
    text:
      en: In a conversation, how much did a lack of saliva get in your way?
      pt: Numa conversa, quanto é que a falta de saliva atrapalhou?
  - code: q6
    response: amount
    topic: Drinking by day
    text:
      en: From morning to evening, how much did you rely on extra sips to wet your mouth?
      pt: De manhã até ao fim da tarde, quanto precisou de goles a mais para molhar a boca?
  - code: q7
    response: amount
    topic: Dry mouth at night
    text:
      en: Between bedtime and morning, how much did your mouth dry out?
      pt: Entre o deitar e o levantar, quanto lhe secou a boca?
  - code: q8
    response: amount
    topic: Dry mouth and sleep
    text:
      en: How much did a lack of saliva keep you awake?
      pt: Quanto é que a falta de saliva lhe tirou o sono?
  - code: q9
    response: amount
    topic: Drinking at night
    text:
      en: Between bedtime and morning, how much did you rely on sips to wet your mouth?
      pt: Entre o deitar e o levantar, quanto precisou de uns goles para molhar a boca?
  - code: q10
    response: amount
    topic: Sticky saliva by day
    text:
      en: From morning to evening, how much did your saliva feel like glue?
      pt: De manhã até ao fim da tarde, quanto é que a sua saliva pareceu cola?
  - code: q11
    response: amount
    topic: Sticky saliva and eating
    text:
      en: At meals, how much did thick, gluey saliva get in your way?
      pt: Às refeições, quanto é que a saliva grossa como cola atrapalhou?
  - code: q12
    response: amount
    topic: Sticky saliva and talking
    text:
      en: In a conversation, how much did thick, gluey saliva get in your way?
      pt: Numa conversa, quanto é que a saliva grossa como cola atrapalhou?
  - code: q13
    response: amount
    topic: Sticky saliva at night
    text:
      en: Between bedtime and morning, how much did your saliva feel like glue?
      pt: Entre o deitar e o levantar, quanto é que a sua saliva pareceu cola?
  - code: q14
    response: amount
    topic: Sticky saliva and sleep
    text:
      en: How much did thick, gluey saliva keep you awake?
      pt: Quanto é que a saliva grossa como cola lhe tirou o sono?

scales:
  - code: total
    title: Total
    items: [q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14]
    score: sum
    higher_is: worse
    min_answered: 12
  - code: dry_day
    title: Dry mouth by day
    items: [q1, q2, q3, q4, q5, q6]
    score: percent
    higher_is: worse
  - code: dry_night
    title: Dry mouth at night
    items: [q7, q8, q9]
    score: percent
    higher_is: worse
  - code: sticky_day
    title: Sticky saliva by day
    items: [q10, q11, q12]
    score: percent
    higher_is: worse
  - code: sticky_night
    title: Sticky saliva at night
    items: [q13, q14]
    score: percent
    higher_is: worse
