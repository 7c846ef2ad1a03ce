code: fact-hn
version: 1
title:
  en: Your well-being, head and neck
  zh-hans: 您的身心与头颈部状况
short_name: FACT-H&N
languages: [en, zh-hans]
wording: stand-in
machine_drafted: [zh-hans]
citation: >-
  FACIT. Functional Assessment of Cancer Therapy, Head and Neck (FACT-H&N), version 4.
wording_source: FACIT holds the copyright, and licenses the questionnaire and its translations.
instructions:
  en: These questions are about your body, your feelings and the people around you. Choose the answer that fits you best.
  zh-hans: 以下问题是关于您的身体、心情和身边的人。请选出最符合您的答案。
recall:
  en: During the past week
  zh-hans: 在过去一周里

responses:
  amount:
    options:
      - {value: 0, label: {en: Not at all, zh-hans: 完全没有}}
      - {value: 1, label: {en: A little bit, zh-hans: 有一点}}
      - {value: 2, label: {en: Somewhat, zh-hans: 有一些}}
      - {value: 3, label: {en: Quite a bit, zh-hans: 比较多}}
      - {value: 4, label: {en: Very much, zh-hans: 非常多}}

items:
  - code: gp1
    response: amount
    topic: Low energy
    text:
      en: How much did you feel drained?
      zh-hans: 您有多提不起劲？
  - code: gp2
    response: amount
    topic: Nausea
    text:
      en: How much did a queasy stomach bother you?
      zh-hans: 反胃对您有多大困扰？
  - code: gp3
    response: amount
    topic: Caring for family
    text:
      en: How much did your health stop you looking after your household?
      zh-hans: 身体状况有多妨碍您照顾家里？
  - code: gp4
    response: amount
    topic: Pain
    text:
      en: How much did your body hurt?
      zh-hans: 您身上有多痛？
  - code: gp5
    response: amount
    topic: Side effects
    text:
      en: How much did the treatment itself make life harder?
      zh-hans: 治疗本身让您多受了多少罪？
  - code: gp6
    response: amount
    topic: Feeling ill
    text:
      en: How much did you feel out of sorts?
      zh-hans: 您全身有多不舒服？
  - code: gp7
    response: amount
    topic: Time in bed
    text:
      en: How much did your health keep you lying down?
      zh-hans: 身体状况让您不得不躺着的时候有多少？
  - code: gs1
    response: amount
    topic: Closeness to friends
    text:
      en: How much warmth was there in your friendships?
      zh-hans: 您从友情中感受到多少温暖？
  - code: gs2
    response: amount
    topic: Family support
    text:
      en: How much did your relatives comfort you?
      zh-hans: 亲人给了您多少安慰？
  - code: gs3
    response: amount
    topic: Friends’ support
    text:
      en: How much could you count on a friend for help?
      zh-hans: 有需要时，朋友能帮上多少忙？
  - code: gs4
    response: amount
    topic: Family acceptance
    text:
      en: How much have your relatives come to terms with your being ill?
      zh-hans: 对您生病这件事，亲人想开了多少？
  - code: gs5
    response: amount
    topic: Talking with family
    text:
      en: How much did talks at home about your health go the way you wished?
      zh-hans: 在家里谈起病情，合您心意的时候有多少？
  - code: gs6
    response: amount
    topic: Closeness to partner
    text:
      en: How much warmth was there between you and the person you lean on most?
      zh-hans: 您和最依靠的人之间有多少温情？
  - code: gs7
    response: amount
    topic: Sex life
    text:
      en: How much did the sexual side of life suit you? You may skip this question.
      zh-hans: 在性方面，称心的时候有多少？此题可以跳过。
  - code: ge1
    response: amount
    topic: Sadness
    text:
      en: How much did low spirits weigh on you?
      zh-hans: 您的心情有多低落？
  - code: ge2
    response: amount
    topic: Coping
    text:
      en: How much did you feel you were handling things well?
      zh-hans: 面对病情，您觉得自己应付得来的时候有多少？
  - code: ge3
    response: amount
    topic: Losing hope
    text:
      en: How much did you feel like giving up on getting better?
      zh-hans: 不想再坚持治下去的念头有多少？
  - code: ge4
    response: amount
    topic: Nervousness
    text:
      en: How much were you on edge?
      zh-hans: 您心神不定的时候有多少？
  - code: ge5
    response: amount
    topic: Fear of death
    text:
      en: How much did thoughts of the end of life frighten you?
      zh-hans: 想到生命的尽头，您有多害怕？
  - code: ge6
    response: amount
    topic: Fear of getting worse
    text:
      en: How much did the thought of becoming more ill frighten you?
      zh-hans: 想到病可能加重，您有多害怕？
  - code: gf1
    response: amount
    topic: Ability to work
    text:
      en: How much could you get on with your job or chores?
      zh-hans: 上班或家务的事，您能做多少？
  - code: gf2
    response: amount
    topic: Fulfilment in work
    text:
      en: How much did your job or chores feel worth doing?
      zh-hans: 上班或做家务让您觉得值得的时候有多少？
  - code: gf3
    response: amount
    topic: Enjoying life
    text:
      en: How much pleasure could you find in your days?
      zh-hans: 您能从每天的日子里找到多少乐趣？
  - code: gf4
    response: amount
    topic: Acceptance
    text:
      en: How much have you come to terms with being ill?
      zh-hans: 对生病这件事，您想开了多少？
  - code: gf5
    response: amount
    topic: Sleep
    text:
      en: How much did your nights leave you rested?
      zh-hans: 一觉醒来觉得休息够了的时候有多少？
  - code: gf6
    response: amount
    topic: Pastimes
    text:
      en: How much pleasure did your pastimes give you?
      zh-hans: 您的爱好带给您多少快乐？
  - code: gf7
    response: amount
    topic: Content with life
    text:
      en: All in all, how much did life go the way you wished?
      zh-hans: 总的来说，日子过得称心的时候有多少？
  - code: hn1
    response: amount
    topic: Favourite foods
    text:
      en: How much could your favourite dishes still be part of your meals?
      zh-hans: 平时爱吃的菜，您还能吃上多少？
  - code: hn2
    response: amount
    topic: Dry mouth
    text:
      en: How much did a lack of saliva bother you?
      zh-hans: 口水太少对您有多大困扰？
  - code: hn3
    response: amount
    topic: Breathing
    text:
      en: How much did you struggle to get enough air?
      zh-hans: 喘气时，您有多吃力？
  - code: hn4
    response: amount
    topic: Voice
    text:
      en: How much did you sound like your old self?
      zh-hans: 您说话听起来像从前的时候有多少？
  - code: hn5
    response: amount
    topic: Eating enough
    text:
      en: How much could you eat your fill at meals?
      zh-hans: 吃饭能吃到饱的时候有多少？
  - code: hn6
    response: amount
    topic: Appearance
    text:
      en: How much did it upset you to see your face or neck in a mirror?
      zh-hans: 在镜子里看到自己的脸或脖子，您有多难受？
  - code: hn7
    response: amount
    topic: Swallowing
    text:
      en: How much did food and drink go down without effort?
      zh-hans: 吃喝能顺顺当当咽下去的时候有多少？
  - code: hn8
    response: amount
    topic: Tobacco
    text:
      en: How much tobacco did you use?
      zh-hans: 您用了多少烟草？
  - code: hn9
    response: amount
    topic: Alcohol
    text:
      en: How much beer, wine or spirits did you have?
      zh-hans: 啤酒、葡萄酒或白酒，您喝了多少？
  - code: hn10
    response: amount
    topic: Communication
    text:
      en: How much could you make yourself understood?
      zh-hans: 您想表达的意思，别人能明白多少？
  - code: hn11
    response: amount
    topic: Solid food
    text:
      en: How much could you manage food that needs chewing?
      zh-hans: 需要嚼的东西，您能应付多少？
  - code: hn12
    response: amount
    topic: Pain in the head and neck
    text:
      en: How much did it hurt anywhere from your lips down to your neck?
      zh-hans: 从嘴唇到脖子这一带，您有多痛？

scales:
  - code: pwb
    title: Physical well-being
    items: [gp1, gp2, gp3, gp4, gp5, gp6, gp7]
    reverse: [gp1, gp2, gp3, gp4, gp5, gp6, gp7]
    score: sum
    higher_is: better
    min_answered: 4
  - code: swb
    title: Social and family well-being
    items: [gs1, gs2, gs3, gs4, gs5, gs6, gs7]
    score: sum
    higher_is: better
    min_answered: 4
  - code: ewb
    title: Emotional well-being
    items: [ge1, ge2, ge3, ge4, ge5, ge6]
    reverse: [ge1, ge3, ge4, ge5, ge6]
    score: sum
    higher_is: better
    min_answered: 4
  - code: fwb
    title: Functional well-being
    items: [gf1, gf2, gf3, gf4, gf5, gf6, gf7]
    score: sum
    higher_is: better
    min_answered: 4
  - code: fact_g
    title: FACT-G total
    scales: [pwb, swb, ewb, fwb]
    score: sum
    higher_is: better
    min_answered: 22
  # Tobacco and alcohol (hn8, hn9) are asked but not scored.
  - code: hncs
    title: Head and neck concerns
    items: [hn1, hn2, hn3, hn4, hn5, hn6, hn7, hn10, hn11, hn12]
    reverse: [hn2, hn3, hn6, hn12]
    score: sum
    higher_is: better
    min_answered: 6
  - code: toi
    title: Trial outcome index
    scales: [pwb, fwb, hncs]
    score: sum
    higher_is: better
  - code: fact_hn
    title: FACT-H&N total
    scales: [pwb, swb, ewb, fwb, hncs]
    score: sum
    higher_is: better
    min_answered: 30
