code: qlq-c30
version: 1
title:
  en: Your health and daily life
  es: Su salud y su vida diaria
  pt: A sua saúde e o seu dia a dia
  zh-hans: 您的健康与日常生活
  zh-hant: 您的健康與日常生活
short_name: EORTC QLQ-C30
languages: [en, es, pt, zh-hans, zh-hant]
wording: stand-in
machine_drafted: [es, pt, zh-hans, zh-hant]
citation: >-
  European Organisation for Research and Treatment of Cancer (EORTC). Quality of Life Questionnaire
  Core 30 (QLQ-C30), version 3. The thresholds of clinical importance are from Giesinger 2020.
wording_source: >-
  The EORTC Quality of Life Group holds the copyright, and supplies the questionnaire and its
  validated translations under a user’s agreement.
assumed:
  - The thresholds of clinical importance were read in a secondary source, not in Giesinger 2020.
  - Ten points is the usual meaningful change. It is a convention, applied here to every scale.
  - q1 to q5 are taken to ask about present ability, and the rest about the past week.
instructions:
  en: These questions are about how you have been. Choose the answer that fits you best.
  es: Estas preguntas tratan de cómo ha estado. Elija la respuesta que mejor le describa.
  pt: Estas perguntas são sobre como tem passado. Escolha a resposta mais certa para si.
  zh-hans: 以下问题是关于您的近况。请选出最符合您的答案。
  zh-hant: 以下問題是關於您的近況。請選出最符合您的答案。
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
  rating:
    options:
      - value: 1
        label:
          en: 1 – Very bad
          es: 1 – Muy mal
          pt: 1 – Muito mal
          zh-hans: 1 – 很差
          zh-hant: 1 – 很差
      - {value: 2, label: "2"}
      - {value: 3, label: "3"}
      - {value: 4, label: "4"}
      - {value: 5, label: "5"}
      - {value: 6, label: "6"}
      - value: 7
        label:
          en: 7 – Very good
          es: 7 – Muy bien
          pt: 7 – Muito bem
          zh-hans: 7 – 很好
          zh-hant: 7 – 很好

items:
  - code: q1
    response: amount
    topic: Strenuous activity
    recall:
      en: These days
      es: Hoy en día
      pt: Hoje em dia
      zh-hans: 目前
      zh-hant: 目前
    text:
      en: How much do you struggle with heavy work or lifting?
      es: ¿Cuánto le cuesta el trabajo pesado o levantar peso?
      pt: Quanto lhe custa o trabalho pesado ou levantar pesos?
      zh-hans: 干重活或抬重物，您有多吃力？
      zh-hant: 做粗重工作或抬重物，您有多吃力？
  - code: q2
    response: amount
    topic: Long walk
    recall:
      en: These days
      es: Hoy en día
      pt: Hoje em dia
      zh-hans: 目前
      zh-hant: 目前
    text:
      en: How much do you struggle to go far on foot?
      es: ¿Cuánto le cuesta ir lejos a pie?
      pt: Quanto lhe custa ir longe a pé?
      zh-hans: 走远路，您有多吃力？
      zh-hant: 走遠路，您有多吃力？
  - code: q3
    response: amount
    topic: Short walk
    recall:
      en: These days
      es: Hoy en día
      pt: Hoje em dia
      zh-hans: 目前
      zh-hant: 目前
    text:
      en: How much do you struggle to go down the street on foot?
      es: ¿Cuánto le cuesta ir a pie hasta la esquina?
      pt: Quanto lhe custa ir a pé até ao fim da rua?
      zh-hans: 走到附近的路口，您有多吃力？
      zh-hant: 走到附近的路口，您有多吃力？
  - code: q4
    response: amount
    topic: Bed or chair by day
    recall:
      en: These days
      es: Hoy en día
      pt: Hoje em dia
      zh-hans: 目前
      zh-hant: 目前
    text:
      en: How much does your health keep you off your feet in the daytime?
      es: De día, ¿cuánto le impide su salud estar de pie?
      pt: De dia, quanto é que a saúde impede que esteja de pé?
      zh-hans: 白天，身体状况有多妨碍您起身走动？
      zh-hant: 日間，身體狀況有多妨礙您起身走動？
  - code: q5
    response: amount
    topic: Help with self-care
    recall:
      en: These days
      es: Hoy en día
      pt: Hoje em dia
      zh-hans: 目前
      zh-hant: 目前
    text:
      en: How much do you rely on others for your basic personal care?
      es: ¿Cuánto depende de otros para su cuidado personal básico?
      pt: Quanto depende de outros para os seus cuidados pessoais básicos?
      zh-hans: 日常起居，您有多依赖别人照顾？
      zh-hant: 日常起居，您有多依賴別人照顧？
  - code: q6
    response: amount
    topic: Work and daily tasks
    text:
      en: How much did your health hold you back in your job or chores?
      es: ¿Cuánto le frenó su salud en el empleo o en las tareas de casa?
      pt: Quanto é que a saúde atrapalhou o emprego ou as tarefas de casa?
      zh-hans: 身体状况有多妨碍您上班或做家务？
      zh-hant: 身體狀況有多妨礙您上班或做家務？
  - code: q7
    response: amount
    topic: Leisure
    text:
      en: How much did your health hold you back from things you do for fun?
      es: ¿Cuánto le frenó su salud en lo que hace por gusto?
      pt: Quanto é que a saúde atrapalhou o que faz por gosto?
      zh-hans: 身体状况有多妨碍您做喜欢的事？
      zh-hant: 身體狀況有多妨礙您做喜歡的事？
  - code: q8
    response: amount
    topic: Breathlessness
    text:
      en: How much did you struggle to get enough air?
      es: ¿Cuánto le costó respirar?
      pt: Quanto lhe custou respirar?
      zh-hans: 呼吸时，您有多吃力？
      zh-hant: 呼吸時，您有多吃力？
  - code: q9
    response: amount
    topic: Pain
    text:
      en: How much did your body hurt?
      es: ¿Cuánto le dolió el cuerpo?
      pt: Quanto lhe doeu o corpo?
      zh-hans: 您身上有多痛？
      zh-hant: 您身上有多痛？
  - code: q10
    response: amount
    topic: Need for rest
    text:
      en: How much did you have to stop and take breaks?
      es: ¿Cuánto tuvo que hacer pausas para reponerse?
      pt: Quanto teve de fazer pausas para recuperar?
      zh-hans: 做事时，您有多需要停下来歇一歇？
      zh-hant: 做事時，您有多需要停下來歇一歇？
  - code: q11
    response: amount
    topic: Sleep
    text:
      en: How much did bad nights bother you?
      es: ¿Cuánto le molestaron las malas noches?
      pt: Quanto incomodaram as noites mal dormidas?
      zh-hans: 夜里睡不好，对您有多大困扰？
      zh-hant: 夜裏睡不好，對您有多大困擾？
  - code: q12
    response: amount
    topic: Weakness
    text:
      en: How much did your body lack strength?
      es: ¿Cuánto le faltaron las fuerzas?
      pt: Quanto lhe faltaram as forças?
      zh-hans: 您的身体有多使不上劲？
      zh-hant: 您的身體有多使不上力？
  - code: q13
    response: amount
    topic: Appetite loss
    text:
      en: How much did you go off your food?
      es: ¿Cuánto perdió las ganas de comer?
      pt: Quanto perdeu a vontade de comer?
      zh-hans: 到了饭点，您有多不想吃东西？
      zh-hant: 到了吃飯時間，您有多不想吃東西？
  - code: q14
    response: amount
    topic: Nausea
    text:
      en: How much did a queasy stomach bother you?
      es: ¿Cuánto le molestó tener el estómago revuelto?
      pt: Quanto incomodou ter o estômago às voltas?
      zh-hans: 反胃对您有多大困扰？
      zh-hant: 反胃對您有多大困擾？
  - code: q15
    response: amount
    topic: Vomiting
    text:
      en: How much did throwing up bother you?
      es: ¿Cuánto le molestó devolver la comida?
      pt: Quanto incomodaram os vómitos?
      zh-hans: 把吃下的东西吐出来，对您有多大困扰？
      zh-hant: 把吃下的東西吐出來，對您有多大困擾？
  - code: q16
    response: amount
    topic: Constipation
    text:
      en: How much did you struggle to empty your bowels?
      es: ¿Cuánto le costó hacer de vientre?
      pt: Quanto lhe custou evacuar?
      zh-hans: 解大便时，您有多吃力？
      zh-hant: 大便時，您有多吃力？
  - code: q17
    response: amount
    topic: Diarrhoea
    text:
      en: How much did loose, runny stools bother you?
      es: ¿Cuánto le molestaron las heces líquidas?
      pt: Quanto incomodaram as fezes líquidas?
      zh-hans: 拉肚子对您有多大困扰？
      zh-hant: 拉肚子對您有多大困擾？
  - code: q18
    response: amount
    topic: Tiredness
    text:
      en: How much did you run out of energy?
      es: ¿Cuánto le faltó la energía?
      pt: Quanto lhe faltou a energia?
      zh-hans: 您有多提不起精神？
      zh-hant: 您有多提不起精神？
  - code: q19
    response: amount
    topic: Pain and daily life
    text:
      en: How much did you have to leave undone because you hurt?
      es: ¿Cuánto dejó sin hacer porque algo le dolía?
      pt: Quanto deixou por fazer porque algo lhe doía?
      zh-hans: 因为身上痛而做不成的事有多少？
      zh-hant: 因為身上痛而做不成的事有多少？
  - code: q20
    response: amount
    topic: Concentration
    text:
      en: How much did you struggle to keep your mind on one thing?
      es: ¿Cuánto le costó mantener la atención en una cosa?
      pt: Quanto lhe custou manter a atenção numa só coisa?
      zh-hans: 要专心做一件事，您有多吃力？
      zh-hant: 要專心做一件事，您有多吃力？
  - code: q21
    response: amount
    topic: Tension
    text:
      en: How much did you struggle to relax?
      es: ¿Cuánto le costó relajarse?
      pt: Quanto lhe custou descontrair?
      zh-hans: 您有多难放松下来？
      zh-hant: 您有多難放鬆下來？
  - code: q22
    response: amount
    topic: Worry
    text:
      en: How much did fears weigh on your mind?
      es: ¿Cuánto le pesaron los temores?
      pt: Quanto lhe pesaram os receios?
      zh-hans: 您心里放不下的事有多少？
      zh-hant: 您心裏放不下的事有多少？
  - code: q23
    response: amount
    topic: Irritability
    text:
      en: How much did small things make you cross?
      es: ¿Cuánto le enfadaron las cosas pequeñas?
      pt: Quanto se zangou com coisas pequenas?
      zh-hans: 您有多容易为小事生气？
      zh-hant: 您有多容易為小事生氣？
  - code: q24
    response: amount
    topic: Low mood
    text:
      en: How much did low spirits weigh on you?
      es: ¿Cuánto le pesó el desánimo?
      pt: Quanto lhe pesou o desânimo?
      zh-hans: 您的心情有多低落？
      zh-hant: 您的心情有多低落？
  - code: q25
    response: amount
    topic: Memory
    text:
      en: How much did things slip your mind?
      es: ¿Cuánto se le olvidaron las cosas?
      pt: Quanto se esqueceu das coisas?
      zh-hans: 您有多容易忘事？
      zh-hant: 您有多容易忘記事情？
  - code: q26
    response: amount
    topic: Family life
    text:
      en: How much did life at home suffer because of your illness or its care?
      es: ¿Cuánto se resintió la vida en casa por su enfermedad o sus cuidados?
      pt: Quanto sofreu a vida lá em casa com a doença ou os cuidados?
      zh-hans: 因为生病或治病，您和家人的日子受了多少影响？
      zh-hant: 因為生病或治病，您和家人的日子受了多少影響？
  - code: q27
    response: amount
    topic: Social life
    text:
      en: How much did you miss out on seeing people because of your illness or its care?
      es: ¿Cuánto dejó de ver a otras personas por su enfermedad o sus cuidados?
      pt: Quanto deixou de estar com outras pessoas por causa da doença ou dos cuidados?
      zh-hans: 因为生病或治病，您错过的亲友来往有多少？
      zh-hant: 因為生病或治病，您錯過的親友來往有多少？
  - code: q28
    response: amount
    topic: Money
    text:
      en: How much was money a strain because of your illness or its care?
      es: ¿Cuánto le apretó el dinero por su enfermedad o sus cuidados?
      pt: Quanto apertou o dinheiro por causa da doença ou dos cuidados?
      zh-hans: 因为生病或治病，您手头有多紧？
      zh-hant: 因為生病或治病，您手頭有多緊？
  - code: q29
    response: rating
    topic: Overall health
    text:
      en: All in all, what mark from 1 to 7 does your health get?
      es: En conjunto, ¿qué nota del 1 al 7 le pone a su salud?
      pt: No conjunto, que nota de 1 a 7 dá à sua saúde?
      zh-hans: 从 1 到 7，您给自己的身体打几分？
      zh-hant: 從 1 到 7，您給自己的身體打幾分？
  - code: q30
    response: rating
    topic: Overall quality of life
    text:
      en: All in all, what mark from 1 to 7 does your life get?
      es: En conjunto, ¿qué nota del 1 al 7 le pone a su vida?
      pt: No conjunto, que nota de 1 a 7 dá à sua vida?
      zh-hans: 从 1 到 7，您给自己过的日子打几分？
      zh-hant: 從 1 到 7，您給自己過的日子打幾分？

scales:
  - code: ql
    title: Global health and quality of life
    items: [q29, q30]
    score: percent
    higher_is: better
    meaningful_change: 10
  - code: pf
    title: Physical functioning
    items: [q1, q2, q3, q4, q5]
    reverse: [q1, q2, q3, q4, q5]
    score: percent
    higher_is: better
    threshold: {under: 83}
    meaningful_change: 10
  - code: rf
    title: Role functioning
    items: [q6, q7]
    reverse: [q6, q7]
    score: percent
    higher_is: better
    threshold: {under: 58}
    meaningful_change: 10
  - code: ef
    title: Emotional functioning
    items: [q21, q22, q23, q24]
    reverse: [q21, q22, q23, q24]
    score: percent
    higher_is: better
    threshold: {under: 71}
    meaningful_change: 10
  - code: cf
    title: Cognitive functioning
    items: [q20, q25]
    reverse: [q20, q25]
    score: percent
    higher_is: better
    threshold: {under: 75}
    meaningful_change: 10
  - code: sf
    title: Social functioning
    items: [q26, q27]
    reverse: [q26, q27]
    score: percent
    higher_is: better
    threshold: {under: 58}
    meaningful_change: 10
  - code: fa
    title: Fatigue
    items: [q10, q12, q18]
    score: percent
    higher_is: worse
    threshold: {over: 39}
    meaningful_change: 10
  - code: nv
    title: Nausea and vomiting
    items: [q14, q15]
    score: percent
    higher_is: worse
    threshold: {over: 8}
    meaningful_change: 10
  - code: pa
    title: Pain
    items: [q9, q19]
    score: percent
    higher_is: worse
    threshold: {over: 25}
    meaningful_change: 10
  - code: dy
    title: Dyspnoea
    items: [q8]
    score: percent
    higher_is: worse
    threshold: {over: 17}
    meaningful_change: 10
  - code: sl
    title: Insomnia
    items: [q11]
    score: percent
    higher_is: worse
    threshold: {over: 50}
    meaningful_change: 10
  - code: ap
    title: Appetite loss
    items: [q13]
    score: percent
    higher_is: worse
    threshold: {over: 50}
    meaningful_change: 10
  - code: co
    title: Constipation
    items: [q16]
    score: percent
    higher_is: worse
    threshold: {over: 50}
    meaningful_change: 10
  - code: di
    title: Diarrhoea
    items: [q17]
    score: percent
    higher_is: worse
    threshold: {over: 17}
    meaningful_change: 10
  - code: fi
    title: Financial difficulties
    items: [q28]
    score: percent
    higher_is: worse
    threshold: {over: 17}
    meaningful_change: 10
  - code: summary
    title: Summary score
    scales: [pf, rf, ef, cf, sf, fa, nv, pa, dy, sl, ap, co, di]
    reverse: [fa, nv, pa, dy, sl, ap, co, di]
    score: mean
    higher_is: better
    meaningful_change: 10
