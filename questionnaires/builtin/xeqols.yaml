code: xeqols
version: 1
title: {en: Living with a dry mouth}
short_name: XeQOLS
languages: [en]
wording: stand-in
citation: >-
  Henson BS, Inglehart MR, Eisbruch A, Ship JA. Preserved salivary output and xerostomia-related
  quality of life in head and neck cancer patients receiving parotid-sparing radiotherapy. Oral
  Oncol 2001;37:84-93.
wording_source: Ask the authors of Henson 2001, at the University of Michigan.
assumed:
  - Which items make each of the four subscales is assumed.
  - >-
    The topic of each item, the three middle labels and the recall period were not checked against
    the published form.
instructions:
  en: These questions are about how a dry mouth affects your life. Choose the answer that fits you best.
recall: {en: During the past week}

responses:
  amount:
    options:
      - {value: 0, label: {en: Not at all}}
      - {value: 1, label: {en: A little}}
      - {value: 2, label: {en: Somewhat}}
      - {value: 3, label: {en: Quite a bit}}
      - {value: 4, label: {en: Very much}}

items:
  - code: q1
    response: amount
    topic: Choice of food
    text:
      en: How much did a lack of saliva decide what went on your plate?
  - code: q2
    response: amount
    topic: Discomfort
    text:
      en: How much did a lack of saliva leave your mouth sore?
  - code: q3
    response: amount
    topic: Worry
    text:
      en: How much did a lack of saliva prey on your mind?
  - code: q4
    response: amount
    topic: Going out
    text:
      en: How much did you stay at home because of a lack of saliva?
  - code: q5
    response: amount
    topic: Eating with others
    text:
      en: How much did a lack of saliva make shared meals awkward?
  - code: q6
    response: amount
    topic: Speaking with others
    text:
      en: How much did a lack of saliva make conversation awkward?
  - code: q7
    response: amount
    topic: Nervousness
    text:
      en: How much did a lack of saliva put you on edge?
  - code: q8
    response: amount
    topic: Look of teeth and mouth
    text:
      en: How much did you fear that a lack of saliva was spoiling your smile?
  - code: q9
    response: amount
    topic: Enjoying life
    text:
      en: How much did a lack of saliva take the fun out of things?
  - code: q10
    response: amount
    topic: Daily tasks
    text:
      en: How much did a lack of saliva slow you down in your job or chores?
  - code: q11
    response: amount
    topic: Intimacy
    text:
      en: How much did a lack of saliva come between you and a partner?
  - code: q12
    response: amount
    topic: Taste
    text:
      en: How much did a lack of saliva dull the flavour of meals?
  - code: q13
    response: amount
    topic: Happiness
    text:
      en: How much did a lack of saliva lower your spirits?
  - code: q14
    response: amount
    topic: Life as a whole
    text:
      en: How much did a lack of saliva take over your days?
  - code: q15
    response: amount
    topic: The future
    text:
      en: How much did it upset you to think that the dryness might never go?

scales:
  - code: total
    title: Total
    items: [q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14, q15]
    score: mean
    higher_is: worse
  - code: physical
    title: Physical functioning
    items: [q1, q6, q10, q12]
    score: mean
    higher_is: worse
  - code: pain
    title: Pain and discomfort
    items: [q2, q3, q7, q9]
    score: mean
    higher_is: worse
  - code: psychological
    title: Psychological functioning
    items: [q8, q13, q14, q15]
    score: mean
    higher_is: worse
  - code: social
    title: Social functioning
    items: [q4, q5, q11]
    score: mean
    higher_is: worse
