code: every-kind
version: 1
title: {en: Pain, ar: الألم}
languages: [en, ar]
recall: {en: Today, ar: اليوم}
responses:
  yes_no:
    options:
      - {value: 0, label: {en: No, ar: لا}}
      - {value: 1, label: {en: Yes, ar: نعم}}
  line:
    slider: {min: 0, max: 100, low: {en: No pain, ar: لا ألم}, high: {en: Worst pain, ar: أشد ألم}}
  weight:
    number: {min: 20, max: 300, decimals: 1, unit: {en: kg, ar: كغ}}
  note: {text: {}}
items:
  - {code: any, response: yes_no, text: {en: "Any pain?", ar: هل لديك ألم؟}}
  - {code: night, response: yes_no, show_if: any = 1, text: {en: "At night too?", ar: في الليل أيضا؟}}
  - {code: mouth, response: line, text: {en: Pain in the mouth, ar: ألم الفم}}
  - {code: throat, response: line, text: {en: Pain in the throat, ar: ألم الحلق}}
  - {code: weight, response: weight, text: {en: Your weight, ar: وزنك}}
  - {code: note, response: note, text: {en: "Anything else?", ar: أي شيء آخر؟}}
scales:
  - {code: pain, items: [mouth, throat], score: mean, higher_is: worse}
