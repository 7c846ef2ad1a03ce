code: four
version: 1
title: {en: Four questions, pt: Quatro perguntas}
languages: [en, pt]
responses:
  amount:
    options:
      - {value: 0, label: {en: Never, pt: Nunca}}
      - {value: 1, label: {en: Seldom, pt: Raramente}}
      - {value: 2, label: {en: Often, pt: Muitas vezes}}
      - {value: 3, label: {en: Always, pt: Sempre}}
items:
  - {code: first, response: amount, text: {en: Dry mouth, pt: Boca seca}}
  - {code: second, response: amount, text: {en: Sore mouth, pt: Boca dorida}}
  - {code: third, response: amount, text: {en: Sticky saliva, pt: Saliva espessa}}
  - {code: fourth, response: amount, text: {en: Loss of taste, pt: Perda do paladar}}
scales:
  - {code: total, items: [first, second, third, fourth], score: mean, higher_is: worse}
