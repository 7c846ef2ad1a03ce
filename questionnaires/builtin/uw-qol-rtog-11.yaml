code: uw-qol-rtog-11
version: 1
title: {en: Life after head and neck radiotherapy (short form)}
short_name: UW-QOL-RTOG-11
languages: [en]
wording: stand-in
citation: >-
  Pugh SL, Wyatt G, Wong RKW, et al. Exploratory factor analysis of NRG Oncology’s University of
  Washington Quality of Life Questionnaire, RTOG modification. J Pain Symptom Manage
  2017;53(1):139-145.e2. doi:10.1016/j.jpainsymman.2016.11.002
wording_source: >-
  Supplemental Table 1 of Pugh 2017 has the questions and the description of each option. Here the
  options are stand-ins too.
assumed:
  - The order of the items is assumed from the question numbers that the paper mentions.
  - The paper gives no recall period. The past week is assumed.
instructions:
  en: For each question, choose the answer that comes closest to how you have been.
recall: {en: During the past week}

responses:
  pain:
    options:
      - {value: 10, label: {en: It has not hurt}}
      - {value: 20, label: {en: "It has hurt a little, and is easy to ignore"}}
      - {value: 30, label: {en: It has hurt enough to distract me}}
      - {value: 40, label: {en: It has hurt enough to stop me doing things}}
      - {value: 50, label: {en: It has hurt more than I can bear}}
  activity:
    options:
      - {value: 10, label: {en: As much as before I was ill}}
      - {value: 20, label: {en: A little less than before}}
      - {value: 30, label: {en: About half as much as before}}
      - {value: 40, label: {en: Only now and then}}
      - {value: 50, label: {en: Hardly at all}}
  recreation:
    options:
      - {value: 10, label: {en: All of them}}
      - {value: 20, label: {en: Most of them}}
      - {value: 30, label: {en: About half of them}}
      - {value: 40, label: {en: One or two of them}}
      - {value: 50, label: {en: None of them}}
  swallowing:
    options:
      - {value: 10, label: {en: "Anything, with ease"}}
      - {value: 20, label: {en: "Anything, with some effort"}}
      - {value: 30, label: {en: Only soft food and drinks}}
      - {value: 40, label: {en: Only drinks}}
      - {value: 50, label: {en: Nothing}}
  saliva:
    options:
      - {value: 10, label: {en: As wet as it should be}}
      - {value: 20, label: {en: A little dry}}
      - {value: 30, label: {en: Fairly dry}}
      - {value: 40, label: {en: Very dry}}
      - {value: 50, label: {en: Bone dry}}
  thickness:
    options:
      - {value: 10, label: {en: No thicker than it should be}}
      - {value: 20, label: {en: A little thick}}
      - {value: 30, label: {en: Fairly thick}}
      - {value: 40, label: {en: "Very thick, like glue"}}
      - {value: 50, label: {en: So thick that it dries in place}}
  taste:
    options:
      - {value: 10, label: {en: Its full flavour}}
      - {value: 20, label: {en: A little less flavour}}
      - {value: 30, label: {en: About half its flavour}}
      - {value: 40, label: {en: Hardly any flavour}}
      - {value: 50, label: {en: No flavour}}
  mucus:
    options:
      - {value: 10, label: {en: No more than before I was ill}}
      - {value: 20, label: {en: A little more}}
      - {value: 30, label: {en: A fair amount more}}
      - {value: 40, label: {en: A lot more}}
      - {value: 50, label: {en: So much that I clear it all the time}}

items:
  - code: q1
    response: pain
    topic: General pain
    text:
      en: How much has your body hurt, anywhere at all?
  - code: q2
    response: pain
    topic: Mouth pain
    text:
      en: How much has it hurt inside your mouth?
  - code: q3
    response: pain
    topic: Throat pain
    text:
      en: How much has it hurt in your throat?
  - code: q5
    response: activity
    topic: Activity
    text:
      en: How much have you been up and about?
  - code: q6
    response: recreation
    topic: Recreation
    text:
      en: How many of your pastimes have you kept up?
  - code: q9
    response: swallowing
    topic: Swallowing
    text:
      en: What has gone down when you swallow?
  - code: q10
    response: saliva
    topic: Amount of saliva
    text:
      en: How wet has your mouth been?
  - code: q11
    response: thickness
    topic: Consistency of saliva
    text:
      en: How thick has your saliva been?
  - code: q12
    response: taste
    topic: Taste
    text:
      en: How much flavour has your food had?
  - code: q14
    response: mucus
    topic: Amount of mucus
    text:
      en: How much phlegm have you had to clear?
  - code: q15
    response: thickness
    topic: Consistency of mucus
    text:
      en: How thick has your phlegm been?

scales:
  - code: total11
    title: Total of 11 items
    items: [q1, q2, q3, q5, q6, q9, q10, q11, q12, q14, q15]
    score: mean
    higher_is: worse
  - code: mucus
    title: Mucus
    items: [q14, q15]
    score: mean
    higher_is: worse
  - code: eating
    title: Eating
    items: [q9, q10, q11, q12]
    score: mean
    higher_is: worse
  - code: pain
    title: Pain
    items: [q1, q2, q3]
    score: mean
    higher_is: worse
  - code: activities
    title: Activities
    items: [q5, q6]
    score: mean
    higher_is: worse
