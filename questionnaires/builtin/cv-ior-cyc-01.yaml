code: cv-ior-cyc-01
version: 1
title:
  en: Life with head and neck cancer
  es: La vida con cáncer de cabeza y cuello
short_name: CV-IOR-CyC-01
languages: [en, es]
wording: stand-in
machine_drafted: [es]
structure_only: true
citation: >-
  Lugo-Alonso J, Díaz-Martínez JR, González-Fernández N, et al. MEDICC Review 2017;19(2-3). The
  paper reports how CV-IOR-CyC-01 was built and validated in Cuba.
wording_source: >-
  The paper does not print the questionnaire. Ask its authors, at the National Oncology and
  Radiobiology Institute (INOR) in Havana.
assumed:
  - >-
    The paper names only a few topics. The rest, and the order within each domain, are assumed, so
    an item here need not match the published item with the same number.
  - The paper gives neither option labels nor a recall period. Both are assumed.
instructions:
  en: These questions are about your body, your feelings and your family life. Choose the answer that fits you best.
  es: Estas preguntas tratan de su cuerpo, su ánimo y su vida familiar. Elija la respuesta que mejor le describa.
recall:
  en: During the past week
  es: En la última semana

responses:
  # In every set, 5 is the best answer, so no item is reversed.
  difficulty:
    options:
      - {value: 1, label: {en: Impossible, es: Imposible}}
      - {value: 2, label: {en: Very hard, es: Muy difícil}}
      - {value: 3, label: {en: Fairly hard, es: Bastante difícil}}
      - {value: 4, label: {en: A little hard, es: Un poco difícil}}
      - {value: 5, label: {en: Not hard at all, es: Nada difícil}}
  frequency:
    options:
      - {value: 1, label: {en: Always, es: Siempre}}
      - {value: 2, label: {en: Often, es: Muchas veces}}
      - {value: 3, label: {en: Sometimes, es: A veces}}
      - {value: 4, label: {en: Rarely, es: Pocas veces}}
      - {value: 5, label: {en: Never, es: Nunca}}
  bother:
    options:
      - {value: 1, label: {en: Very much, es: Mucho}}
      - {value: 2, label: {en: Quite a bit, es: Bastante}}
      - {value: 3, label: {en: Somewhat, es: Algo}}
      - {value: 4, label: {en: A little, es: Un poco}}
      - {value: 5, label: {en: Not at all, es: Nada}}
  quality:
    options:
      - {value: 1, label: {en: Very bad, es: Muy mala}}
      - {value: 2, label: {en: Bad, es: Mala}}
      - {value: 3, label: {en: Fair, es: Regular}}
      - {value: 4, label: {en: Good, es: Buena}}
      - {value: 5, label: {en: Very good, es: Muy buena}}

items:
  - code: pf1
    response: difficulty
    topic: Washing
    text:
      en: How hard was it to wash yourself?
      es: ¿Qué tan difícil le fue asearse?
  - code: pf2
    response: difficulty
    topic: Dressing
    text:
      en: How hard was it to get dressed?
      es: ¿Qué tan difícil le fue vestirse?
  - code: pf3
    response: difficulty
    topic: Moving about at home
    text:
      en: How hard was it to move about your home?
      es: ¿Qué tan difícil le fue moverse por la casa?
  - code: pf4
    response: difficulty
    topic: Walking outdoors
    text:
      en: How hard was it to walk a few streets?
      es: ¿Qué tan difícil le fue caminar unas cuadras?
  - code: pf5
    response: difficulty
    topic: Stairs
    text:
      en: How hard was it to get to an upper floor on foot?
      es: ¿Qué tan difícil le fue llegar a pie a un piso alto?
  - code: pf6
    response: difficulty
    topic: Carrying
    text:
      en: How hard was it to carry the shopping?
      es: ¿Qué tan difícil le fue cargar las compras?
  - code: pf7
    response: difficulty
    topic: Housework
    text:
      en: How hard was it to do jobs around the house?
      es: ¿Qué tan difícil le fue hacer las tareas de la casa?
  - code: pf8
    response: difficulty
    topic: Work
    text:
      en: How hard was it to do your usual work?
      es: ¿Qué tan difícil le fue hacer su trabajo de siempre?
  - code: pf9
    response: difficulty
    topic: Chewing
    text:
      en: How hard was it to chew your food?
      es: ¿Qué tan difícil le fue masticar la comida?
  - code: pf10
    response: difficulty
    topic: Swallowing food
    text:
      en: How hard was it to get food down?
      es: ¿Qué tan difícil le fue pasar la comida?
  - code: pf11
    response: difficulty
    topic: Drinking
    text:
      en: How hard was it to get drinks down?
      es: ¿Qué tan difícil le fue pasar las bebidas?
  - code: pf12
    response: difficulty
    topic: Speaking
    text:
      en: How hard was it to make yourself understood?
      es: ¿Qué tan difícil le fue hacerse entender?
  - code: pf13
    response: difficulty
    topic: Breathing
    text:
      en: How hard was it to get enough air?
      es: ¿Qué tan difícil le fue tomar suficiente aire?
  - code: ps1
    response: frequency
    topic: Sadness
    text:
      en: How often were you in low spirits?
      es: ¿Con qué frecuencia tuvo el ánimo bajo?
  - code: ps2
    response: frequency
    topic: Nervousness
    text:
      en: How often were you on edge?
      es: ¿Con qué frecuencia tuvo los nervios de punta?
  - code: ps3
    response: frequency
    topic: Irritability
    text:
      en: How often did small things make you cross?
      es: ¿Con qué frecuencia se enojó por cosas pequeñas?
  - code: ps4
    response: frequency
    topic: Crying
    text:
      en: How often were you close to tears?
      es: ¿Con qué frecuencia estuvo a punto de llorar?
  - code: ps5
    response: frequency
    topic: Loneliness
    text:
      en: How often did you feel alone?
      es: ¿Con qué frecuencia sintió soledad?
  - code: ps6
    response: frequency
    topic: Hopelessness
    text:
      en: How often did the future look dark?
      es: ¿Con qué frecuencia vio negro el futuro?
  - code: ps7
    response: frequency
    topic: Fear of the illness
    text:
      en: How often did you fear becoming more ill?
      es: ¿Con qué frecuencia temió ponerse peor?
  - code: ps8
    response: frequency
    topic: Fear of treatment
    text:
      en: How often did the treatment frighten you?
      es: ¿Con qué frecuencia le asustó el tratamiento?
  - code: ps9
    response: frequency
    topic: Loss of interest
    text:
      en: How often did nothing seem worth doing?
      es: ¿Con qué frecuencia le pareció que nada valía la pena?
  - code: ps10
    response: frequency
    topic: Concentration
    text:
      en: How often did your mind wander from a task?
      es: ¿Con qué frecuencia perdió el hilo de lo que hacía?
  - code: ps11
    response: frequency
    topic: Self-esteem
    text:
      en: How often did you think poorly of yourself?
      es: ¿Con qué frecuencia sintió que valía poco?
  - code: ps12
    response: frequency
    topic: Body image
    text:
      en: How often did looking in a mirror upset you?
      es: ¿Con qué frecuencia le disgustó mirarse al espejo?
  - code: ps13
    response: frequency
    topic: Embarrassment about voice
    text:
      en: How often did the sound of your voice embarrass you?
      es: ¿Con qué frecuencia le avergonzó el sonido de su voz?
  - code: ps14
    response: frequency
    topic: Being stared at
    text:
      en: How often did you feel that people were staring?
      es: ¿Con qué frecuencia sintió que la gente le miraba?
  - code: ps15
    response: frequency
    topic: Going out
    text:
      en: How often did you stay in to avoid people?
      es: ¿Con qué frecuencia se quedó en casa para no ver a nadie?
  - code: ps16
    response: frequency
    topic: Eating with others
    text:
      en: How often did you avoid shared meals?
      es: ¿Con qué frecuencia evitó comer en compañía?
  - code: ps17
    response: frequency
    topic: Friends
    text:
      en: How often did friends seem distant?
      es: ¿Con qué frecuencia notó distantes a sus amistades?
  - code: ps18
    response: frequency
    topic: Pastimes
    text:
      en: How often did you give up something you do for fun?
      es: ¿Con qué frecuencia renunció a algo que le divierte?
  - code: ps19
    response: frequency
    topic: Feeling a burden
    text:
      en: How often did you feel like a burden at home?
      es: ¿Con qué frecuencia se sintió una carga en casa?
  - code: ps20
    response: frequency
    topic: Family support
    text:
      en: How often did you miss having help from relatives?
      es: ¿Con qué frecuencia echó en falta la ayuda de los suyos?
  - code: ps21
    response: frequency
    topic: Family conflict
    text:
      en: How often were there quarrels at home?
      es: ¿Con qué frecuencia hubo discusiones en casa?
  - code: ps22
    response: frequency
    topic: Talking with family
    text:
      en: How often did you keep your worries from your relatives?
      es: ¿Con qué frecuencia ocultó sus preocupaciones a los suyos?
  - code: ps23
    response: frequency
    topic: Worry for family
    text:
      en: How often did you fear for your family’s future?
      es: ¿Con qué frecuencia temió por el futuro de su familia?
  - code: ps24
    response: frequency
    topic: Partner
    text:
      en: How often did you feel far from the person closest to you?
      es: ¿Con qué frecuencia se sintió lejos de su persona más cercana?
  - code: ps25
    response: frequency
    topic: Intimacy
    text:
      en: How often did the illness get in the way of intimacy?
      es: ¿Con qué frecuencia estorbó la enfermedad su vida íntima?
  - code: ps26
    response: frequency
    topic: Independence
    text:
      en: How often did it upset you to need help?
      es: ¿Con qué frecuencia le disgustó necesitar ayuda?
  - code: ps27
    response: frequency
    topic: Money
    text:
      en: How often was money a strain?
      es: ¿Con qué frecuencia le agobió el dinero?
  - code: sx1
    response: bother
    topic: Hearing
    text:
      en: How much were you troubled by poor hearing, or a ringing or stuffed ear?
      es: ¿Cuánto le molestó oír mal, o tener el oído tapado o con pitidos?
  - code: sx2
    response: bother
    topic: Sore mouth
    text:
      en: How much were you troubled by a raw or stinging mouth?
      es: ¿Cuánto le molestó tener la boca en carne viva o con escozor?
  - code: sx3
    response: bother
    topic: Painful mouth or swallowing
    text:
      en: How much were you troubled by a mouth that hurts, or food that is hard to get down?
      es: ¿Cuánto le molestó que le doliera la boca o le costara pasar la comida?
  - code: sx4
    response: bother
    topic: Dry mouth
    text:
      en: How much were you troubled by too little saliva, or saliva like glue?
      es: ¿Cuánto le molestó tener poca saliva o tenerla como pegamento?
  - code: sx5
    response: bother
    topic: Drooling
    text:
      en: How much were you troubled by saliva running from your mouth?
      es: ¿Cuánto le molestó que se le escapara la saliva?
  - code: sx6
    response: bother
    topic: Taste and smell
    text:
      en: How much were you troubled by faded flavours or smells?
      es: ¿Cuánto le molestó notar menos los sabores o los olores?
  - code: sx7
    response: bother
    topic: Indigestion
    text:
      en: How much were you troubled by heartburn or a heavy, swollen stomach?
      es: ¿Cuánto le molestó el ardor o la pesadez de estómago?
  - code: sx8
    response: bother
    topic: Hot and cold
    text:
      en: How much were you troubled by twinges from hot or cold food?
      es: ¿Cuánto le molestó sentir punzadas con lo frío o lo caliente?
  - code: sx9
    response: bother
    topic: Tiredness
    text:
      en: How much were you troubled by low energy?
      es: ¿Cuánto le molestó la falta de energía?
  - code: sx10
    response: bother
    topic: Sleep
    text:
      en: How much were you troubled by bad nights?
      es: ¿Cuánto le molestó dormir mal?
  - code: sx11
    response: bother
    topic: Appetite
    text:
      en: How much were you troubled by not wanting to eat?
      es: ¿Cuánto le molestó no tener ganas de comer?
  - code: sx12
    response: bother
    topic: Weight loss
    text:
      en: How much were you troubled by getting thinner?
      es: ¿Cuánto le molestó adelgazar?
  - code: sx13
    response: bother
    topic: Nausea
    text:
      en: How much were you troubled by a queasy stomach?
      es: ¿Cuánto le molestó tener el estómago revuelto?
  - code: sx14
    response: bother
    topic: Vomiting
    text:
      en: How much were you troubled by throwing up?
      es: ¿Cuánto le molestó vomitar?
  - code: sx15
    response: bother
    topic: Constipation
    text:
      en: How much were you troubled by hard stools?
      es: ¿Cuánto le molestó el estreñimiento?
  - code: sx16
    response: bother
    topic: Diarrhoea
    text:
      en: How much were you troubled by runny stools?
      es: ¿Cuánto le molestó la diarrea?
  - code: sx17
    response: bother
    topic: Cough
    text:
      en: How much were you troubled by a cough?
      es: ¿Cuánto le molestó la tos?
  - code: sx18
    response: bother
    topic: Hoarseness
    text:
      en: How much were you troubled by a rough voice?
      es: ¿Cuánto le molestó tener la voz áspera?
  - code: sx19
    response: bother
    topic: Mouth opening
    text:
      en: How much were you troubled by a stiff jaw?
      es: ¿Cuánto le molestó tener rígida la mandíbula?
  - code: sx20
    response: bother
    topic: Teeth
    text:
      en: How much were you troubled by the state of your teeth?
      es: ¿Cuánto le molestó el estado de su dentadura?
  - code: sx21
    response: bother
    topic: Skin
    text:
      en: How much were you troubled by sore skin on your face or neck?
      es: ¿Cuánto le molestó tener irritada la piel de la cara o del cuello?
  - code: sx22
    response: bother
    topic: Hair loss
    text:
      en: How much were you troubled by losing hair?
      es: ¿Cuánto le molestó la caída del pelo?
  - code: sx23
    response: bother
    topic: Neck and shoulders
    text:
      en: How much were you troubled by a stiff neck or shoulder?
      es: ¿Cuánto le molestó tener rígido el cuello o un hombro?
  - code: health
    response: quality
    topic: Perceived health
    text:
      en: All in all, how was your health?
      es: En conjunto, ¿cómo fue su salud?
  - code: hrqol
    response: quality
    topic: Perceived quality of life
    text:
      en: With your health as it is, how was your life?
      es: Con la salud que tiene, ¿cómo fue su vida?

scales:
  - code: physical
    title: Physical functioning
    items: [pf1, pf2, pf3, pf4, pf5, pf6, pf7, pf8, pf9, pf10, pf11, pf12, pf13]
    score: mean
    higher_is: better
    bands: &deterioration
      - {label: severe, under: 2}
      - {label: moderate, under: 3}
      - {label: mild, under: 5}
      - {label: normal}
  - code: psychosocial
    title: Psychosocial functioning and family
    items: [ps1, ps2, ps3, ps4, ps5, ps6, ps7, ps8, ps9, ps10, ps11, ps12, ps13, ps14, ps15, ps16,
            ps17, ps18, ps19, ps20, ps21, ps22, ps23, ps24, ps25, ps26, ps27]
    score: mean
    higher_is: better
    bands: *deterioration
  - code: symptoms
    title: Symptoms and side effects
    items: [sx1, sx2, sx3, sx4, sx5, sx6, sx7, sx8, sx9, sx10, sx11, sx12, sx13, sx14, sx15, sx16,
            sx17, sx18, sx19, sx20, sx21, sx22, sx23]
    score: mean
    higher_is: better
    bands: *deterioration
  - code: perceived_health
    title: Perceived health
    items: [health]
    score: mean
    higher_is: better
    bands: *deterioration
  - code: perceived_hrqol
    title: Perceived quality of life
    items: [hrqol]
    score: mean
    higher_is: better
    bands: *deterioration
  - code: index
    title: Quality of life index
    scales: [physical, psychosocial, symptoms, perceived_health]
    score: mean
    higher_is: better
    bands: *deterioration
