code: who-mucositis
version: 1
title:
  en: Oral mucositis grade
  zh-hant: 口腔黏膜炎分級
short_name: WHO mucositis grade
languages: [en, zh-hant]
filled_by: staff
machine_drafted: [zh-hant]
citation: >-
  The World Health Organization’s grades of oral mucositis, as used by Cheng KKF, Leung SF, Liang
  RHS, et al. Hong Kong Med J 2010;16(Suppl 3):S42-6.
instructions:
  en: Examine the mouth, and ask what the patient can eat and drink.
  zh-hant: 請檢查口腔，並詢問病人能夠吃喝甚麼。
recall:
  en: At this examination
  zh-hant: 本次檢查

responses:
  grade:
    options:
      - {value: 0, label: {en: 0 – None, zh-hant: 0 – 沒有}}
      - {value: 1, label: {en: 1 – Sore or red, zh-hant: 1 – 疼痛或發紅}}
      - {value: 2, label: {en: "2 – Ulcers, eats solids", zh-hant: 2 – 有潰瘍，能吃固體食物}}
      - {value: 3, label: {en: "3 – Ulcers, liquids only", zh-hant: 3 – 有潰瘍，只能進流質}}
      - {value: 4, label: {en: 4 – Nothing by mouth, zh-hant: 4 – 無法經口進食}}

items:
  - code: grade
    response: grade
    topic: WHO grade
    text:
      en: Which grade describes the patient’s mouth?
      zh-hant: 病人的口腔屬於哪一級？

scales:
  - code: who_grade
    title: WHO grade
    items: [grade]
    score: mean
    higher_is: worse
