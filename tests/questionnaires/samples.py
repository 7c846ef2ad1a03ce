"""Small instruments for the tests of definitions and scoring."""

from questionnaires import scoring
from questionnaires.definition import Instrument

PAIN_DIARY = """\
code: pain-diary
version: 1
title: {en: Pain diary, pt: Diário da dor}
languages: [en, pt]
responses:
  no_yes:
    options:
      - {value: 0, label: {en: No, pt: Não}}
      - {value: 1, label: {en: Yes, pt: Sim}}
  amount:
    options:
      - {value: 1, label: {en: A little, pt: Um pouco}}
      - {value: 2, label: {en: Quite a bit, pt: Bastante}}
      - {value: 3, label: {en: Very much, pt: Muito}}
      - {value: 9, label: {en: Does not apply, pt: Não se aplica}, scored: false}
  medicine:
    options:
      - {value: none, label: {en: None, pt: Nenhum}, weight: 0}
      - {value: mild, label: Paracetamol, weight: 1}
      - {value: strong, label: {en: Morphine, pt: Morfina}, weight: 4}
      - {value: other, label: {en: Another, pt: Outro}}
  line:
    slider: {min: 0, max: 10, low: {en: None, pt: Nenhuma}, high: {en: Worst, pt: A pior}}
  hours:
    number: {min: 0, max: 24, unit: h, decimals: 1}
  words:
    text: {max_length: 20}
items:
  - {code: pain, response: no_yes, text: {en: Any pain, pt: Alguma dor}}
  - {code: worst, response: line, text: {en: At its worst, pt: No pior}, show_if: pain = 1}
  - {code: drug, response: medicine, text: {en: Medicine, pt: Remédio}, show_if: worst >= 5}
  - {code: q1, response: amount, text: {en: Walking, pt: Andar}}
  - {code: q2, response: amount, text: {en: Working, pt: Trabalhar}}
  - {code: q3, response: amount, text: {en: Calm, pt: Calma}}
  - {code: sleep, response: hours, text: {en: Sleep, pt: Sono}}
  - {code: note, response: words, text: {en: Anything else, pt: Mais alguma coisa}}
scales:
  - code: burden
    items: [q1, q2, q3]
    reverse: [q3]
    score: sum
    higher_is: worse
    bands: [{label: low, under: 5}, {label: middle, under: 8}, {label: high}]
    threshold: {over: 6}
  - {code: intensity, items: [worst], score: percent, higher_is: worse}
  - {code: relief, items: [drug], score: mean, higher_is: worse}
  - {code: overall, scales: [burden, intensity], score: mean, higher_is: worse}
"""


def diary_source(old, new):
    assert PAIN_DIARY.count(old) == 1
    return PAIN_DIARY.replace(old, new)


def diary(source=PAIN_DIARY):
    return Instrument.from_yaml(source, name="diary.yaml")


def diary_with(*scales):
    """The diary with more scales, each given as the inside of a YAML mapping."""
    return diary(PAIN_DIARY + "".join(f"  - {{{scale}, higher_is: worse}}\n" for scale in scales))


def scores_of(instrument, answers):
    """Each scale's score for one response."""
    return scoring.score(instrument, scoring.answer_frame(instrument, [answers])).records()[0]


DEFINITION = """
code: mouth
version: 1
title: Mouth
languages: [en, pt]
responses:
  amount:
    options:
      - {value: 1, label: {en: None, pt: Nada}}
      - {value: 2, label: {en: A little, pt: Um pouco}}
      - {value: 3, label: {en: Much, pt: Muito}}
      - {value: 9, label: N/A, scored: false}
  line: {slider: {min: 0, max: 100}}
  words: {text: {}}
items:
  - {code: q1, response: amount, text: Dry}
  - {code: q2, response: amount, text: Sore}
  - {code: pain, response: line, text: Pain}
  - {code: note, response: words, text: Anything else}
scales:
  - code: total
    items: [q1, q2]
    score: sum
    higher_is: worse
    bands: [{label: mild, under: 4}, {label: severe}]
  - {code: ache, items: [pain], score: mean, higher_is: worse}
"""


def questions(header="item,en,pt", row="q{n},Question {n}?,Pergunta {n}?"):
    return "\n".join([header, *(row.format(n=n) for n in range(1, 15))])
