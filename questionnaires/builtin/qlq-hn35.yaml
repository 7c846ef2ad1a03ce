code: qlq-hn35
version: 1
title:
  en: Your mouth, throat and neck
  es: Su boca, su garganta y su cuello
  pt: A sua boca, garganta e pescoço
  zh-hans: 您的口腔、咽喉与颈部
  zh-hant: 您的口腔、喉嚨與頸部
short_name: EORTC QLQ-H&N35
languages: [en, es, pt, zh-hans, zh-hant]
wording: stand-in
machine_drafted: [es, pt, zh-hans, zh-hant]
citation: >-
  Bjordal K, Hammerlid E, Ahlner-Elmqvist M, et al. Quality of life in head and neck cancer
  patients: validation of the European Organization for Research and Treatment of Cancer Quality of
  Life Questionnaire-H&N35. J Clin Oncol 1999;17:1008-19.
wording_source: >-
  The EORTC Quality of Life Group holds the copyright, and supplies the questionnaire and its
  validated translations under a user’s agreement.
assumed:
  - The recall period is taken to be the past week, as in the QLQ-C30 that this module follows.
instructions:
  en: These questions are about problems that treatment of the head and neck can bring. Choose the answer that fits you best.
  es: Estas preguntas tratan de molestias que puede traer el tratamiento de cabeza y cuello. Elija la respuesta que mejor le describa.
  pt: Estas perguntas são sobre problemas que o tratamento da cabeça e do pescoço pode trazer. Escolha a resposta mais certa para si.
  zh-hans: 以下问题是关于头颈部治疗可能带来的不适。请选出最符合您的答案。
  zh-hant: 以下問題是關於頭頸部治療可能帶來的不適。請選出最符合您的答案。
recall:
  en: During the past week
  es: En la última semana
  pt: Na última semana
  zh-hans: 在过去一周里
  zh-hant: 在過去一星期裏

responses:
  amount:
    options:
      - {value: 1, label: {en: Not at all, es: Nada, pt: Nada, zh-hans: 完全没有, zh-hant: 完全沒有}}
      - {value: 2, label: {en: A little, es: Un poco, pt: Um pouco, zh-hans: 有一点, zh-hant: 有一點}}
      - {value: 3, label: {en: Quite a bit, es: Bastante, pt: Bastante, zh-hans: 比较多, zh-hant: 比較多}}
      - {value: 4, label: {en: Very much, es: Mucho, pt: Muito, zh-hans: 非常多, zh-hant: 非常多}}
  no_yes:
    options:
      - {value: 1, label: {en: No, es: No, pt: Não, zh-hans: 否, zh-hant: 否}}
      - {value: 2, label: {en: Yes, es: Sí, pt: Sim, zh-hans: 是, zh-hant: 是}}

items:
  - code: q31
    response: amount
    topic: Mouth pain
    text:
      en: How much did the inside of your mouth hurt?
      es: ¿Cuánto le dolió la boca por dentro?
      pt: Quanto lhe doeu a boca por dentro?
      zh-hans: 您嘴里有多痛？
      zh-hant: 您嘴裏有多痛？
  - code: q32
    response: amount
    topic: Jaw pain
    text:
      en: How much did your jawbone ache?
      es: ¿Cuánto le dolió el hueso de la quijada?
      pt: Quanto lhe doeu o osso do queixo?
      zh-hans: 您的下巴骨有多痛？
      zh-hant: 您的下巴骨有多痛？
  - code: q33
    response: amount
    topic: Sore mouth
    text:
      en: How much did your mouth feel raw or tender?
      es: ¿Cuánto notó la boca en carne viva?
      pt: Quanto sentiu a boca em ferida?
      zh-hans: 您嘴里像破了皮一样的感觉有多少？
      zh-hant: 您嘴裏像破了皮一樣的感覺有多少？
  - code: q34
    response: amount
    topic: Throat pain
    text:
      en: How much did it hurt at the back of your throat?
      es: ¿Cuánto le dolió el fondo de la garganta?
      pt: Quanto lhe doeu o fundo da garganta?
      zh-hans: 您的嗓子深处有多痛？
      zh-hant: 您的喉嚨深處有多痛？
  - code: q35
    response: amount
    topic: Swallowing liquids
    text:
      en: How much did you struggle to get drinks down?
      es: ¿Cuánto le costó pasar las bebidas?
      pt: Quanto lhe custou fazer descer as bebidas?
      zh-hans: 把水咽下去，您有多吃力？
      zh-hant: 把水嚥下去，您有多吃力？
  - code: q36
    response: amount
    topic: Swallowing purée
    text:
      en: How much did you struggle to get mashed food down?
      es: ¿Cuánto le costó pasar la comida triturada?
      pt: Quanto lhe custou fazer descer a comida passada?
      zh-hans: 把粥或糊咽下去，您有多吃力？
      zh-hant: 把粥或糊嚥下去，您有多吃力？
  - code: q37
    response: amount
    topic: Swallowing solids
    text:
      en: How much did you struggle to get bread or meat down?
      es: ¿Cuánto le costó pasar el pan o la carne?
      pt: Quanto lhe custou fazer descer o pão ou a carne?
      zh-hans: 把米饭或肉咽下去，您有多吃力？
      zh-hant: 把飯或肉嚥下去，您有多吃力？
  - code: q38
    response: amount
    topic: Choking
    text:
      en: How much did food or drink go down the wrong way?
      es: ¿Cuánto se le fue la comida o la bebida por el otro lado?
      pt: Quanto lhe foi a comida ou a bebida para o goto?
      zh-hans: 吃喝时被呛到的时候有多少？
      zh-hant: 吃喝時被嗆到的時候有多少？
  - code: q39
    response: amount
    topic: Teeth
    text:
      en: How much did the state of your teeth bother you?
      es: ¿Cuánto le molestó el estado de su dentadura?
      pt: Quanto incomodou o estado dos seus dentes?
      zh-hans: 牙齿的状况对您有多大困扰？
      zh-hant: 牙齒的狀況對您有多大困擾？
  - code: q40
    response: amount
    topic: Mouth opening
    text:
      en: How much did a stiff jaw keep your mouth from opening?
      es: ¿Cuánto le impidió la rigidez separar bien los dientes?
      pt: Quanto é que o queixo preso impediu de afastar bem os dentes?
      zh-hans: 下巴发紧、张不开的时候有多少？
      zh-hant: 下巴繃緊、張不開的時候有多少？
  - code: q41
    response: amount
    topic: Dry mouth
    text:
      en: How much did a lack of saliva bother you?
      es: ¿Cuánto le molestó la falta de saliva?
      pt: Quanto incomodou a falta de saliva?
      zh-hans: 口水太少对您有多大困扰？
      zh-hant: 口水太少對您有多大困擾？
  - code: q42
    response: amount
    topic: Sticky saliva
    text:
      en: How much did your saliva feel like glue?
      es: ¿Cuánto notó la saliva como pegamento?
      pt: Quanto é que a sua saliva pareceu cola?
      zh-hans: 口水像胶水一样的时候有多少？
      zh-hant: 口水像膠水一樣的時候有多少？
  - code: q43
    response: amount
    topic: Smell
    text:
      en: How much did smells seem faint or odd?
      es: ¿Cuánto notó los olores flojos o raros?
      pt: Quanto lhe pareceram os cheiros fracos ou estranhos?
      zh-hans: 气味闻起来变淡或变怪的时候有多少？
      zh-hant: 氣味聞起來變淡或變怪的時候有多少？
  - code: q44
    response: amount
    topic: Taste
    text:
      en: How much did flavours seem faint or odd?
      es: ¿Cuánto notó los sabores flojos o raros?
      pt: Quanto lhe pareceram os sabores fracos ou estranhos?
      zh-hans: 饭菜吃起来变淡或变怪的时候有多少？
      zh-hant: 飯菜吃起來變淡或變怪的時候有多少？
  - code: q45
    response: amount
    topic: Cough
    text:
      en: How much did a cough bother you?
      es: ¿Cuánto le molestó la tos?
      pt: Quanto incomodou a tosse?
      zh-hans: 咳嗽对您有多大困扰？
      zh-hant: 咳嗽對您有多大困擾？
  - code: q46
    response: amount
    topic: Hoarseness
    text:
      en: How much did your voice sound rough?
      es: ¿Cuánto le sonó áspera la voz?
      pt: Quanto lhe soou áspera a voz?
      zh-hans: 您说话听起来有多沙？
      zh-hant: 您說話聽起來有多沙？
  - code: q47
    response: amount
    topic: Feeling ill
    text:
      en: How much were you out of sorts?
      es: ¿Cuánto malestar general notó?
      pt: Quanto mal-estar geral notou?
      zh-hans: 您全身有多不舒服？
      zh-hant: 您全身有多不舒服？
  - code: q48
    response: amount
    topic: Appearance
    text:
      en: How much did it upset you to look in a mirror?
      es: ¿Cuánto le disgustó mirarse al espejo?
      pt: Quanto lhe custou ver-se ao espelho?
      zh-hans: 照镜子时，您心里有多难受？
      zh-hant: 照鏡子時，您心裏有多難受？
  - code: q49
    response: amount
    topic: Eating
    text:
      en: How much were mealtimes a struggle?
      es: ¿Cuánto esfuerzo le supuso la hora de la comida?
      pt: Quanto esforço lhe pediu a hora da refeição?
      zh-hans: 吃完一顿饭，您有多吃力？
      zh-hant: 吃完一頓飯，您有多吃力？
  - code: q50
    response: amount
    topic: Eating with family
    text:
      en: How much did you find it hard to share a table with relatives?
      es: ¿Cuánto le costó compartir mesa con los suyos?
      pt: Quanto lhe custou partilhar a mesa com os seus?
      zh-hans: 和家里人同桌吃饭，您有多为难？
      zh-hant: 和家裏人同桌吃飯，您有多為難？
  - code: q51
    response: amount
    topic: Eating with others
    text:
      en: How much did you find it hard to share a table with people outside the family?
      es: ¿Cuánto le costó compartir mesa con gente de fuera?
      pt: Quanto lhe custou partilhar a mesa com gente de fora?
      zh-hans: 和外人同桌吃饭，您有多为难？
      zh-hant: 和外人同桌吃飯，您有多為難？
  - code: q52
    response: amount
    topic: Enjoying meals
    text:
      en: How much had the pleasure gone out of food?
      es: ¿Cuánto placer perdió al comer?
      pt: Quanto prazer perdeu à mesa?
      zh-hans: 吃饭的乐趣少了多少？
      zh-hant: 吃飯的樂趣少了多少？
  - code: q53
    response: amount
    topic: Talking to people
    text:
      en: How much did you struggle in a face-to-face chat?
      es: ¿Cuánto le costó charlar cara a cara?
      pt: Quanto lhe custou conversar cara a cara?
      zh-hans: 当面聊天，您有多吃力？
      zh-hant: 當面聊天，您有多吃力？
  - code: q54
    response: amount
    topic: Talking by phone
    text:
      en: How much did you struggle during phone calls?
      es: ¿Cuánto le costó hacerse entender en las llamadas?
      pt: Quanto lhe custou fazer-se entender nas chamadas?
      zh-hans: 要让电话那头听明白，您有多吃力？
      zh-hant: 要讓電話另一端聽明白，您有多吃力？
  - code: q55
    response: amount
    topic: Time with family
    text:
      en: How much did you find it hard to spend time with relatives?
      es: ¿Cuánto le costó pasar tiempo con los suyos?
      pt: Quanto lhe custou passar tempo com os seus?
      zh-hans: 和家里人待在一起，您有多为难？
      zh-hant: 和家裏人待在一起，您有多為難？
  - code: q56
    response: amount
    topic: Time with friends
    text:
      en: How much did you find it hard to meet up with a friend?
      es: ¿Cuánto le costó verse con alguna amistad?
      pt: Quanto lhe custou encontrar-se com pessoas amigas?
      zh-hans: 约朋友见面，您有多为难？
      zh-hant: 約朋友見面，您有多為難？
  - code: q57
    response: amount
    topic: Going out
    text:
      en: How much did you find it hard to be in shops or on the street?
      es: ¿Cuánto le costó estar en tiendas o en la calle?
      pt: Quanto lhe custou estar em lojas ou na rua?
      zh-hans: 上街或进商店，您有多为难？
      zh-hant: 上街或進商店，您有多為難？
  - code: q58
    response: amount
    topic: Physical contact
    text:
      en: How much did you find it hard to hug or touch people you care about?
      es: ¿Cuánto le costó abrazar o tocar a quienes quiere?
      pt: Quanto lhe custou abraçar ou tocar em quem gosta?
      zh-hans: 和亲近的人拥抱或牵手，您有多为难？
      zh-hant: 和親近的人擁抱或牽手，您有多為難？
  - code: q59
    response: amount
    topic: Sexual interest
    text:
      en: How much had your sexual desire faded?
      es: ¿Cuánto se apagó su deseo sexual?
      pt: Quanto se apagou o seu desejo sexual?
      zh-hans: 您在性方面的欲望淡了多少？
      zh-hant: 您在性方面的慾望淡了多少？
  - code: q60
    response: amount
    topic: Sexual enjoyment
    text:
      en: How much had the pleasure gone out of sex?
      es: ¿Cuánto placer perdió en la intimidad?
      pt: Quanto prazer perdeu na intimidade?
      zh-hans: 亲热时的愉快少了多少？
      zh-hant: 親熱時的愉快少了多少？
  - code: q61
    response: no_yes
    topic: Painkillers
    text:
      en: Did you take any medicine to ease pain?
      es: ¿Necesitó alguna medicina para calmar el dolor?
      pt: Recorreu a algum remédio para aliviar as dores?
      zh-hans: 您是否靠药物来减轻疼痛？
      zh-hant: 您是否靠藥物來減輕疼痛？
  - code: q62
    response: no_yes
    topic: Supplements
    text:
      en: Did you add build-up drinks or powders to your diet? Vitamins do not count.
      es: ¿Añadió a su dieta batidos o polvos para alimentarse mejor? Las vitaminas no cuentan.
      pt: Juntou à sua dieta batidos ou pós para se alimentar melhor? As vitaminas não contam.
      zh-hans: 您是否在饭菜之外加了营养奶或营养粉？维生素不算。
      zh-hant: 您是否在飯菜之外加了營養奶或營養粉？維他命不算。
  - code: q63
    response: no_yes
    topic: Feeding tube
    text:
      en: Did any of your food reach your stomach through a tube?
      es: ¿Le llegó parte del alimento al estómago por un tubo?
      pt: Parte da comida chegou-lhe ao estômago por um tubo?
      zh-hans: 是否有食物是通过管子送进您胃里的？
      zh-hant: 是否有食物是經管子送進您胃裏的？
  - code: q64
    response: no_yes
    topic: Weight loss
    text:
      en: Did you get thinner?
      es: ¿Adelgazó?
      pt: Emagreceu?
      zh-hans: 您是否变瘦了？
      zh-hant: 您是否變瘦了？
  - code: q65
    response: no_yes
    topic: Weight gain
    text:
      en: Did you get heavier?
      es: ¿Engordó?
      pt: Engordou?
      zh-hans: 您是否变胖了？
      zh-hant: 您是否變胖了？

scales:
  - code: pain
    title: Pain
    items: [q31, q32, q33, q34]
    score: percent
    higher_is: worse
  - code: swallowing
    title: Swallowing
    items: [q35, q36, q37, q38]
    score: percent
    higher_is: worse
  - code: senses
    title: Senses
    items: [q43, q44]
    score: percent
    higher_is: worse
  - code: speech
    title: Speech
    items: [q46, q53, q54]
    score: percent
    higher_is: worse
  - code: social_eating
    title: Social eating
    items: [q49, q50, q51, q52]
    score: percent
    higher_is: worse
  - code: social_contact
    title: Social contact
    items: [q48, q55, q56, q57, q58]
    score: percent
    higher_is: worse
  - code: sexuality
    title: Sexuality
    items: [q59, q60]
    score: percent
    higher_is: worse
  - code: teeth
    title: Teeth
    items: [q39]
    score: percent
    higher_is: worse
  - code: mouth_opening
    title: Mouth opening
    items: [q40]
    score: percent
    higher_is: worse
  - code: dry_mouth
    title: Dry mouth
    items: [q41]
    score: percent
    higher_is: worse
  - code: sticky_saliva
    title: Sticky saliva
    items: [q42]
    score: percent
    higher_is: worse
  - code: coughing
    title: Coughing
    items: [q45]
    score: percent
    higher_is: worse
  - code: felt_ill
    title: Felt ill
    items: [q47]
    score: percent
    higher_is: worse
  - code: painkillers
    title: Painkillers
    items: [q61]
    score: percent
    higher_is: worse
  - code: supplements
    title: Nutritional supplements
    items: [q62]
    score: percent
    higher_is: worse
  - code: feeding_tube
    title: Feeding tube
    items: [q63]
    score: percent
    higher_is: worse
  - code: weight_loss
    title: Weight loss
    items: [q64]
    score: percent
    higher_is: worse
  - code: weight_gain
    title: Weight gain
    items: [q65]
    score: percent
    higher_is: worse
