code: qol-npc
version: 1
title:
  en: Life with nasopharyngeal cancer
  zh-hans: 鼻咽癌与您的生活
short_name: QOL-NPC
languages: [en, zh-hans]
wording: stand-in
machine_drafted: [zh-hans]
citation: >-
  Su Y, Mo CW, Cheng WQ, et al. Development and validation of quality of life scale of
  nasopharyngeal carcinoma patients: the QOL-NPC (version 2). Health Qual Life Outcomes 2016;14:76.
  doi:10.1186/s12955-016-0480-0
wording_source: >-
  Appendix 1 of the paper gives each item’s topic and labels in English. Ask its authors for the
  Chinese questionnaire.
instructions:
  en: These questions are about your body, your feelings and your daily life. Choose the answer that fits you best.
  zh-hans: 以下问题是关于您的身体、心情和日常生活。请选出最符合您的答案。
recall:
  en: During the past two weeks
  zh-hans: 在过去两周里

responses:
  # In all three sets, 5 is the best answer, so no item is reversed.
  quality:
    options:
      - {value: 1, label: {en: Poor, zh-hans: 差}}
      - {value: 2, label: {en: Fair, zh-hans: 一般}}
      - {value: 3, label: {en: Good, zh-hans: 好}}
      - {value: 4, label: {en: Very good, zh-hans: 很好}}
      - {value: 5, label: {en: Excellent, zh-hans: 极好}}
  contentment:
    options:
      - {value: 1, label: {en: Not at all, zh-hans: 完全没有}}
      - {value: 2, label: {en: A little bit, zh-hans: 有一点}}
      - {value: 3, label: {en: Moderate, zh-hans: 中等}}
      - {value: 4, label: {en: Quite a bit, zh-hans: 比较多}}
      - {value: 5, label: {en: Extreme, zh-hans: 极多}}
  trouble:
    options:
      - {value: 1, label: {en: Extreme, zh-hans: 极多}}
      - {value: 2, label: {en: Quite a bit, zh-hans: 比较多}}
      - {value: 3, label: {en: Moderate, zh-hans: 中等}}
      - {value: 4, label: {en: A little bit, zh-hans: 有一点}}
      - {value: 5, label: {en: Not at all, zh-hans: 完全没有}}

items:
  - code: ph1
    response: quality
    topic: Sleep
    text:
      en: How was your rest at night?
      zh-hans: 您夜里休息得怎么样？
  - code: ph2
    response: quality
    topic: Appetite
    text:
      en: How was your wish to eat?
      zh-hans: 您吃饭的胃口怎么样？
  - code: ph3
    response: contentment
    topic: Content with appearance
    text:
      en: How much pleasure did you take in the way you look?
      zh-hans: 看到自己的样子，您有多少满意的感觉？
  - code: ph4
    response: trouble
    topic: Weight loss
    text:
      en: How much trouble did you have with getting thinner?
      zh-hans: 身体变瘦给您带来多少困扰？
  - code: ph5
    response: trouble
    topic: Tiredness
    text:
      en: How much trouble did you have with low energy?
      zh-hans: 没有精神给您带来多少困扰？
  - code: ph6
    response: trouble
    topic: Headache
    text:
      en: How much trouble did you have with an aching head?
      zh-hans: 头部疼痛给您带来多少困扰？
  - code: ph7
    response: trouble
    topic: Blocked or bleeding nose
    text:
      en: How much trouble did you have with a blocked or bleeding nose?
      zh-hans: 鼻子不通或流血给您带来多少困扰？
  - code: ph8
    response: trouble
    topic: Cough on swallowing
    text:
      en: How much trouble did you have with food or drink making you cough?
      zh-hans: 吃喝时被呛到给您带来多少困扰？
  - code: ps1
    response: contentment
    topic: Meaning in life
    text:
      en: How much purpose did you find in your days?
      zh-hans: 您觉得日子有多少奔头？
  - code: ps2
    response: contentment
    topic: Content with treatment
    text:
      en: How much comfort did you take from how your treatment is working?
      zh-hans: 治疗的结果给了您多少安慰？
  - code: ps3
    response: trouble
    topic: Worry about the illness
    text:
      en: How much fear did you have of what the illness may do?
      zh-hans: 想到这个病的后果，您有多少担忧？
  - code: ps4
    response: trouble
    topic: Worry about heredity
    text:
      en: How much fear did you have that the illness may run in your family?
      zh-hans: 想到后代也可能得这个病，您有多少担忧？
  - code: ps5
    response: trouble
    topic: Stress
    text:
      en: How much strain was on your mind?
      zh-hans: 您心里的负担有多少？
  - code: so1
    response: contentment
    topic: Content with relationships
    text:
      en: How much pleasure did you take in how you get on with people?
      zh-hans: 和别人相处，您有多少满意的感觉？
  - code: so2
    response: contentment
    topic: Content with daily ability
    text:
      en: How much pleasure did you take in what you can do at work and at home?
      zh-hans: 对自己在单位和家里能做的事，您有多少满意的感觉？
  - code: so3
    response: trouble
    topic: Communication
    text:
      en: How much trouble did you have talking things over with people close to you?
      zh-hans: 和亲近的人谈事情，您遇到多少困难？
  - code: so4
    response: trouble
    topic: Role at home and work
    text:
      en: How much trouble did the illness cause with your duties at home or at work?
      zh-hans: 这个病给您在家里或单位的职责带来多少麻烦？
  - code: so5
    response: trouble
    topic: Social life
    text:
      en: How much trouble did the illness cause with going out and seeing people?
      zh-hans: 这个病给您出门会亲友带来多少麻烦？
  - code: se1
    response: trouble
    topic: Dry mouth
    text:
      en: How much trouble did you have with too little saliva?
      zh-hans: 口水太少给您带来多少困扰？
  - code: se2
    response: trouble
    topic: Throat pain
    text:
      en: How much trouble did you have with a sore throat?
      zh-hans: 嗓子疼给您带来多少困扰？
  - code: se3
    response: trouble
    topic: Skin damage
    text:
      en: How much trouble did you have with sore or broken skin on your face or neck?
      zh-hans: 脸上或脖子上的皮肤破损给您带来多少困扰？
  - code: se4
    response: trouble
    topic: Mouth opening
    text:
      en: How much trouble did you have with a jaw that would not open wide?
      zh-hans: 嘴巴张不大给您带来多少困扰？
  - code: se5
    response: trouble
    topic: Teeth
    text:
      en: How much trouble did you have with wobbly or broken teeth?
      zh-hans: 牙齿摇动或坏掉给您带来多少困扰？
  - code: se6
    response: trouble
    topic: Hearing
    text:
      en: How much trouble did you have making out sounds?
      zh-hans: 耳朵听不清给您带来多少困扰？
  - code: se7
    response: trouble
    topic: Rhinitis
    text:
      en: How much trouble did you have with a sore, runny or crusted nose?
      zh-hans: 鼻子里疼、流涕或结痂给您带来多少困扰？
  - code: se8
    response: trouble
    topic: Memory
    text:
      en: How much trouble did you have with forgetting things?
      zh-hans: 容易忘事给您带来多少困扰？

scales:
  - code: ph
    title: Physical function
    items: [ph1, ph2, ph3, ph4, ph5, ph6, ph7, ph8]
    score: percent
    higher_is: better
  - code: ps
    title: Psychological function
    items: [ps1, ps2, ps3, ps4, ps5]
    score: percent
    higher_is: better
  - code: so
    title: Social function
    items: [so1, so2, so3, so4, so5]
    score: percent
    higher_is: better
  - code: se
    title: Side effects
    items: [se1, se2, se3, se4, se5, se6, se7, se8]
    score: percent
    higher_is: better
