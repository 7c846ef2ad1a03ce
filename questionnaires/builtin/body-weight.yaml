code: body-weight
version: 1
title:
  en: Body weight
  zh-hant: 體重
short_name: Body weight
languages: [en, zh-hant]
filled_by: staff
machine_drafted: [zh-hant]
citation: >-
  As measured by Cheng KKF, Leung SF, Liang RHS, et al. Hong Kong Med J 2010;16(Suppl 3):S42-6.
assumed:
  - The range of 20 to 350 kg is there to catch typing errors. It is not a clinical limit.
  - Higher counts as better, because the concern during treatment is weight loss.
instructions:
  en: Weigh the patient without shoes or outdoor clothes.
  zh-hant: 請讓病人脫去鞋和外套後量度體重。
recall:
  en: At this visit
  zh-hant: 本次就診

responses:
  kilograms:
    number: {min: 20, max: 350, unit: kg}

items:
  - code: weight
    response: kilograms
    topic: Weight
    text:
      en: What does the patient weigh?
      zh-hant: 病人的體重是多少？

scales:
  - code: weight_kg
    title: Weight (kg)
    items: [weight]
    score: mean
    higher_is: better
