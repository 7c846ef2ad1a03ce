code: om-symptoms
version: 1
title:
  en: Your mouth and throat today
  zh-hant: 您今天的口腔和喉嚨
short_name: Mucositis symptoms
languages: [en, zh-hant]
wording: stand-in
machine_drafted: [zh-hant]
citation: >-
  The visual analogue lines used by Cheng KKF, Leung SF, Liang RHS, et al. Hong Kong Med J
  2010;16(Suppl 3):S42-6.
wording_source: Cheng 2010 names the six symptoms but does not print the questions. Ask the authors.
assumed:
  - The paper gives neither a recall period nor the words at the ends of the lines.
instructions:
  en: Touch each line at the point that shows how you feel.
  zh-hant: 請在每條線上，點一下最能表示您感覺的位置。
recall:
  en: Today
  zh-hant: 今天

responses:
  pain:
    slider:
      min: 0
      max: 100
      low:
        en: No pain
        zh-hant: 完全不痛
      high:
        en: The worst pain
        zh-hant: 痛到極點
  difficulty:
    slider:
      min: 0
      max: 100
      low:
        en: Not hard at all
        zh-hant: 毫不困難
      high:
        en: Impossible
        zh-hant: 完全做不到
  dryness:
    slider:
      min: 0
      max: 100
      low:
        en: Not dry at all
        zh-hant: 完全不乾
      high:
        en: Completely dry
        zh-hant: 乾到極點

items:
  - code: mouth_pain
    response: pain
    topic: Mouth pain
    text:
      en: How much does your mouth hurt?
      zh-hant: 您嘴裏有多痛？
  - code: throat_pain
    response: pain
    topic: Throat pain
    text:
      en: How much does your throat hurt?
      zh-hant: 您的喉嚨有多痛？
  - code: eating
    response: difficulty
    topic: Eating or chewing
    text:
      en: How hard is it to eat or chew?
      zh-hant: 進食或咀嚼有多困難？
  - code: swallowing
    response: difficulty
    topic: Swallowing
    text:
      en: How hard is it to swallow?
      zh-hant: 吞嚥有多困難？
  - code: speaking
    response: difficulty
    topic: Speaking
    text:
      en: How hard is it to speak?
      zh-hant: 說話有多困難？
  - code: dryness
    response: dryness
    topic: Dryness
    text:
      en: How dry is your mouth?
      zh-hant: 您嘴裏有多乾？

scales:
  - code: mouth_pain
    title: Mouth pain
    items: [mouth_pain]
    score: mean
    higher_is: worse
  - code: throat_pain
    title: Throat pain
    items: [throat_pain]
    score: mean
    higher_is: worse
  - code: eating
    title: Difficulty eating or chewing
    items: [eating]
    score: mean
    higher_is: worse
  - code: swallowing
    title: Difficulty swallowing
    items: [swallowing]
    score: mean
    higher_is: worse
  - code: speaking
    title: Difficulty speaking
    items: [speaking]
    score: mean
    higher_is: worse
  - code: dryness
    title: Mouth dryness
    items: [dryness]
    score: mean
    higher_is: worse
