code: omqol
version: 1
title:
  en: Living with a sore mouth and throat
  zh-hant: 口腔及喉嚨不適與您的生活
short_name: OMQoL
languages: [en, zh-hant]
wording: stand-in
machine_drafted: [zh-hant]
citation: >-
  Cheng KKF, Leung SF, Liang RHS, et al. Oropharyngeal mucositis-specific quality-of-life measure in
  patients with cancer therapy. Hong Kong Med J 2010;16(Suppl 3):S42-6.
wording_source: >-
  Table 1 of Cheng 2010 has the English items. Ask the authors for the Chinese ones, and for
  permission to use either.
assumed:
  - >-
    The paper gives the direction of the scores but no formula. Reversing every item and scaling to
    0–100 is assumed.
  - The paper gives no recall period. Patients answer as often as twice a week, so today is assumed.
instructions:
  en: These questions are about your mouth and throat. Choose the answer that fits you best.
  zh-hant: 以下問題是關於您的口腔和喉嚨。請選出最符合您的答案。
recall:
  en: Today
  zh-hant: 今天

responses:
  amount:
    options:
      - {value: 1, label: {en: Not at all, zh-hant: 完全沒有}}
      - {value: 2, label: {en: A little bit, zh-hant: 有一點}}
      - {value: 3, label: {en: Quite a bit, zh-hant: 比較多}}
      - {value: 4, label: {en: Very much, zh-hant: 非常多}}

items:
  - code: q1
    response: amount
    topic: Swelling
    text:
      en: How much do your cheeks, gums or tongue feel puffed up?
      zh-hant: 您的兩頰、牙肉或舌頭有多脹？
  - code: q2
    response: amount
    topic: Ulcers
    text:
      en: How much do open sores on your tongue or cheeks bother you?
      zh-hant: 舌頭或兩頰內側的傷口對您有多大困擾？
  - code: q3
    response: amount
    topic: Distress from pain
    text:
      en: How much does a sore mouth get you down?
      zh-hant: 嘴裏痛令您的心情差了多少？
  - code: q4
    response: amount
    topic: Bleeding
    text:
      en: How much do you notice blood or weeping from your lips or gums?
      zh-hant: 您留意到嘴唇或牙肉見血的時候有多少？
  - code: q5
    response: amount
    topic: Mouth care
    text:
      en: How much does it sting to clean your teeth and gums?
      zh-hant: 清潔牙齒和牙肉時有多刺痛？
  - code: q6
    response: amount
    topic: Pain and sleep
    text:
      en: How much does a sore mouth keep you awake?
      zh-hant: 嘴裏痛令您醒着的時候有多少？
  - code: q7
    response: amount
    topic: Mouth pain
    text:
      en: How much do your tongue, gums or cheeks hurt?
      zh-hant: 您的舌頭、牙肉或兩頰有多痛？
  - code: q8
    response: amount
    topic: Burning
    text:
      en: How much does your mouth feel scalded?
      zh-hant: 您嘴裏像被燙過的感覺有多少？
  - code: q9
    response: amount
    topic: Mouth opening
    text:
      en: How much do you struggle to part your jaws?
      zh-hant: 把上下顎分開，您有多吃力？
  - code: q10
    response: amount
    topic: Enjoying food
    text:
      en: How much has the pleasure gone out of meals?
      zh-hant: 吃飯的樂趣少了多少？
  - code: q11
    response: amount
    topic: Eating out
    text:
      en: How much does a sore mouth keep you from meals out with people?
      zh-hant: 嘴裏不舒服有多妨礙您和別人上館子？
  - code: q12
    response: amount
    topic: Thick saliva
    text:
      en: How much do you have to clear gluey saliva from your mouth?
      zh-hant: 您要清走像膠水一樣的口水的時候有多少？
  - code: q13
    response: amount
    topic: Taste
    text:
      en: How much do flavours seem faint or odd?
      zh-hant: 飯菜吃起來變淡或變怪的時候有多少？
  - code: q14
    response: amount
    topic: Distress from eating
    text:
      en: How much does the struggle at mealtimes get you down?
      zh-hant: 吃飯吃力令您的心情差了多少？
  - code: q15
    response: amount
    topic: Slow meals
    text:
      en: How much do meals and drinks drag on?
      zh-hant: 一頓飯比從前拖長了多少？
  - code: q16
    response: amount
    topic: Weight loss
    text:
      en: How much do you notice yourself getting thinner?
      zh-hant: 您覺得自己瘦了多少？
  - code: q17
    response: amount
    topic: Changed diet
    text:
      en: How much do your meals have to differ from your usual ones?
      zh-hant: 您現在的飯菜和從前有多大分別？
  - code: q18
    response: amount
    topic: Eating less
    text:
      en: How much have your portions shrunk?
      zh-hant: 您的飯量少了多少？
  - code: q19
    response: amount
    topic: Worry about nutrition
    text:
      en: How much do you fear that your body is not being fed enough?
      zh-hant: 您有多怕身體得不到足夠的養分？
  - code: q20
    response: amount
    topic: Weak voice
    text:
      en: How much has your voice become faint or rough?
      zh-hant: 您的聲音變得有多弱或多沙？
  - code: q21
    response: amount
    topic: Talking
    text:
      en: How much do you struggle to get words out?
      zh-hant: 把話說出口，您有多吃力？
  - code: q22
    response: amount
    topic: Other ways to communicate
    text:
      en: How much do you rely on writing or pointing to be understood?
      zh-hant: 您有多依賴寫字或比劃來讓人明白？
  - code: q23
    response: amount
    topic: Embarrassment at meals
    text:
      en: How much does sharing a table make you self-conscious?
      zh-hant: 和別人同桌吃飯，您有多不自在？
  - code: q24
    response: amount
    topic: Distress from speaking
    text:
      en: How much does the struggle to get words out get you down?
      zh-hant: 說話吃力令您的心情差了多少？
  - code: q25
    response: amount
    topic: Avoiding talk
    text:
      en: How much does a sore mouth make you avoid chats and calls?
      zh-hant: 嘴裏不舒服令您避開聊天或來電的時候有多少？
  - code: q26
    response: amount
    topic: Facial expression
    text:
      en: How much do you struggle to show your feelings on your face?
      zh-hant: 要在臉上露出笑容或表情，您有多吃力？
  - code: q27
    response: amount
    topic: Throat discomfort
    text:
      en: How much does your throat feel raw?
      zh-hant: 您的喉嚨像破了皮一樣的感覺有多少？
  - code: q28
    response: amount
    topic: Swallowing liquids
    text:
      en: How much do you struggle to get drinks down?
      zh-hant: 把飲品嚥下去，您有多吃力？
  - code: q29
    response: amount
    topic: Swallowing food
    text:
      en: How much do you struggle to get a mouthful of food down?
      zh-hant: 把一口飯菜嚥下去，您有多吃力？
  - code: q30
    response: amount
    topic: Choking
    text:
      en: How much do things go down the wrong way?
      zh-hant: 吃喝時被嗆到的時候有多少？
  - code: q31
    response: amount
    topic: Swallowing saliva
    text:
      en: How much do you struggle to get your own spit down?
      zh-hant: 把自己的口水嚥下去，您有多吃力？

scales:
  - code: symptoms
    title: Symptoms
    items: [q1, q2, q3, q4, q5, q6, q7, q8, q9]
    reverse: [q1, q2, q3, q4, q5, q6, q7, q8, q9]
    score: percent
    higher_is: better
  - code: diet
    title: Diet
    items: [q10, q11, q12, q13, q14, q15, q16, q17, q18, q19]
    reverse: [q10, q11, q12, q13, q14, q15, q16, q17, q18, q19]
    score: percent
    higher_is: better
  - code: social
    title: Social function
    items: [q20, q21, q22, q23, q24, q25, q26]
    reverse: [q20, q21, q22, q23, q24, q25, q26]
    score: percent
    higher_is: better
  - code: swallowing
    title: Swallowing
    items: [q27, q28, q29, q30, q31]
    reverse: [q27, q28, q29, q30, q31]
    score: percent
    higher_is: better
