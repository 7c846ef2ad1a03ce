# How simulated patients answer each instrument. Measure, in scenario.py, explains the keys.
# The figures of an instrument that a study validates are its paper's, where the paper gives them.
# The rest are made up to be plausible for head and neck cancer.
instruments:
  uw-qol-rtog:
    mucus: {mean: 25, sd: 11, alpha: 0.93, link: 0.55, fickle: 0.22}
    eating: {mean: 31, sd: 7, alpha: 0.71, link: 0.85}
    pain: {mean: 16, sd: 6, alpha: 0.71, link: 0.55}
    activities: {mean: 19, sd: 8, alpha: 0.84, link: 0.7}
    q4: {mean: 15, sd: 7, alpha: 0.5, link: 0.7}
    q7: {mean: 21, sd: 13, alpha: 0.5, link: 0.75, domain: activities}
    q8: {mean: 19, sd: 9, alpha: 0.6, link: 0.85}
    q13: {mean: 16, sd: 7, alpha: 0.6, link: 0.8}
  xeqols:
    physical: {mean: 1.8, sd: 0.9, alpha: 0.8, link: 0.8, domain: eating}
    pain: {mean: 1.5, sd: 0.95, alpha: 0.83, link: 0.7, domain: discomfort}
    psychological: {mean: 1.5, sd: 1, alpha: 0.87, link: 0.75}
    social: {mean: 1.1, sd: 0.9, alpha: 0.8, link: 0.75}

  cv-ior-cyc-01:
    physical: {mean: 4.8, sd: 0.4, alpha: 0.87, link: 0.7, response: 0.5}
    psychosocial: {mean: 4.33, sd: 0.58, alpha: 0.9, link: 0.65, response: 1.25}
    symptoms: {mean: 4.56, sd: 0.36, alpha: 0.79, link: 0.8, response: 1.7, fickle: 0.5}
    perceived_health: {mean: 3.6, sd: 0.8, alpha: 0.75, response: 0.9}
    perceived_hrqol: {mean: 3.7, sd: 0.8, alpha: 0.8, response: 1.1}

  qol-npc:
    ph: {mean: 60, sd: 16, alpha: 0.78, link: 0.85}
    ps: {mean: 50.3, sd: 15.2, alpha: 0.71, link: 0.6, response: 0.6}
    so: {mean: 59.4, sd: 17, alpha: 0.76, link: 0.6, response: 0.4}
    se: {mean: 64.5, sd: 16.7, alpha: 0.82, link: 0.8}
  fact-hn:
    pwb: {mean: 20, sd: 4.8, alpha: 0.82, link: 0.9, domain: ph, fickle: 0.25}
    swb: {mean: 20.5, sd: 4.6, alpha: 0.78, link: 0.2, domain: so, response: 0.3, fickle: 0.3}
    ewb: {mean: 17, sd: 4, alpha: 0.76, link: 0.8, domain: ps, response: 0.6, fickle: 0.2}
    fwb: {mean: 16, sd: 5.4, alpha: 0.84, link: 0.7}
    hncs: {mean: 24, sd: 5.8, alpha: 0.72, link: 0.75}
    hn8: {mean: 0.3, sd: 0.8, link: 0.1, response: 0, steady: true}
    hn9: {mean: 0.3, sd: 0.7, link: 0.1, response: 0, steady: true}

  grix:
    dry_day: {mean: 31, sd: 27, alpha: 0.87, link: 0.88}
    dry_night: {mean: 40, sd: 31, alpha: 0.8, link: 0.85}
    sticky_day: {mean: 23, sd: 22, alpha: 0.74, link: 0.85, domain: sticky}
    sticky_night: {mean: 24, sd: 29, alpha: 0.72, link: 0.85, domain: sticky}
  dry-mouth:
    dryness: {mean: 2.6, sd: 0.95, alpha: 0.75, link: 0.9, domain: dry_day}
  salivary-flow:
    resting_flow: {mean: 0.246, sd: 0.294, alpha: 0.98, link: 0.3, domain: flow}
    stimulated_flow: {mean: 0.648, sd: 0.619, alpha: 0.98, link: 0.25, domain: flow}

  omqol:
    symptoms: {at: 3, mean: 60, sd: 22, alpha: 0.89, link: 0.88}
    diet: {at: 3, mean: 48, sd: 24, alpha: 0.905, link: 0.85, response: 0.9}
    social: {at: 3, mean: 72, sd: 24, alpha: 0.915, link: 0.82}
    swallowing: {at: 3, mean: 64, sd: 25, alpha: 0.875, link: 0.85}
  om-symptoms:
    mouth_pain: {at: 3, mean: 42, sd: 24, alpha: 0.92, link: 0.9, domain: symptoms}
    throat_pain: {at: 3, mean: 38, sd: 25, alpha: 0.9, link: 0.9, domain: swallowing}
    eating: {at: 3, mean: 48, sd: 25, alpha: 0.9, link: 0.9, domain: diet}
    swallowing: {at: 3, mean: 40, sd: 25, alpha: 0.92, link: 0.9}
    speaking: {at: 3, mean: 28, sd: 23, alpha: 0.88, link: 0.85, domain: social}
    dryness: {at: 3, mean: 48, sd: 24, alpha: 0.85, link: 0.7, response: 0.7}
  who-mucositis:
    who_grade: {at: 3, mean: 1.85, sd: 0.85, alpha: 0.9, link: 0.92, domain: symptoms, response: 1.2}
  body-weight:
    weight_kg: {mean: 60, sd: 9.5, alpha: 0.998, link: 0, domain: weight, response: 0.1, steady: true}

  qlq-c30:
    ql: {mean: 66, sd: 20, alpha: 0.88, link: 0.75, response: 0.4}
    pf: {mean: 85, sd: 16, alpha: 0.78, link: 0.7, response: 0.3}
    rf: {mean: 81, sd: 25, alpha: 0.86, link: 0.75, response: 0.35}
    ef: {mean: 74, sd: 22, alpha: 0.84, link: 0.55, response: 0.1}
    cf: {mean: 86, sd: 18, alpha: 0.62, link: 0.6, response: 0.15}
    sf: {mean: 83, sd: 22, alpha: 0.79, link: 0.7, response: 0.3}
    fa: {mean: 26, sd: 23, alpha: 0.85, link: 0.85, response: 0.4}
    nv: {mean: 6, sd: 13, alpha: 0.7, link: 0.5, response: 0.35}
    pa: {mean: 23, sd: 24, alpha: 0.82, link: 0.75, response: 0.4, domain: pain}
    dy: {mean: 16, sd: 24, link: 0.5, response: 0.1}
    sl: {mean: 27, sd: 30, link: 0.55, response: 0.2}
    ap: {mean: 16, sd: 26, link: 0.7, response: 0.5}
    co: {mean: 11, sd: 22, link: 0.4, response: 0.3}
    di: {mean: 6, sd: 15, link: 0.3, response: 0.1}
    fi: {mean: 18, sd: 28, link: 0.3, response: 0.05}
  qlq-hn35:
    pain: {mean: 24, sd: 22, alpha: 0.8, link: 0.75, response: 0.5}
    swallowing: {mean: 18, sd: 22, alpha: 0.82, link: 0.75, response: 0.55}
    senses: {mean: 12, sd: 21, alpha: 0.68, link: 0.55, response: 0.55, domain: saliva}
    speech: {mean: 21, sd: 23, alpha: 0.75, link: 0.6, response: 0.3}
    social_eating: {mean: 17, sd: 22, alpha: 0.86, link: 0.8, response: 0.5, domain: swallowing}
    social_contact: {mean: 10, sd: 15, alpha: 0.83, link: 0.7, response: 0.25, domain: sf}
    sexuality: {mean: 28, sd: 33, alpha: 0.93, link: 0.5, response: 0.25}
    teeth: {mean: 19, sd: 29, link: 0.35, response: 0.05}
    mouth_opening: {mean: 15, sd: 27, link: 0.55, response: 0.3}
    dry_mouth: {mean: 23, sd: 27, link: 0.55, response: 0.55, domain: saliva}
    sticky_saliva: {mean: 22, sd: 28, link: 0.6, response: 0.55, domain: saliva}
    coughing: {mean: 27, sd: 27, link: 0.45, response: 0.2}
    felt_ill: {mean: 16, sd: 24, link: 0.8, response: 0.35}
    painkillers: {mean: 45, link: 0.7, response: 0.4, domain: pain}
    supplements: {mean: 20, link: 0.6, response: 0.5}
    feeding_tube: {mean: 4, alpha: 0.98, link: 0.6, response: 0.4, steady: true}
    weight_loss: {mean: 30, link: 0.5, response: 0.4}
    weight_gain: {mean: 18, link: -0.3, response: -0.25}
