// Lays out the document that pdf.py passes as JSON. Its strings are shown, never evaluated.

#let report = json(bytes(sys.inputs.report))

#let ink = rgb("#16232b")
#let muted = rgb("#45555f")
#let brand = rgb("#0b4f6c")
#let rule = rgb("#c9d3d9")
#let wash = rgb("#f3f6f8")
#let caution = rgb("#9a5b00")
#let tones = (
  good: (fill: rgb("#17603a"), weight: "bold"),
  poor: (fill: rgb("#9c2a1c"), weight: "bold"),
  muted: (fill: muted),
)

#set document(title: report.title + ": " + report.subtitle)
#set text(
  font: ("Liberation Sans", "Arial", "Helvetica", "Noto Sans", "DejaVu Sans", "Noto Sans CJK SC"),
  size: 9.5pt,
  fill: ink,
  lang: "en",
)
#set par(leading: 0.62em, spacing: 0.95em)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 17mm, bottom: 20mm),
  footer: context {
    set text(size: 7.5pt, fill: muted)
    grid(
      columns: (1fr, auto, auto),
      column-gutter: 1.5em,
      report.title + " · " + report.subtitle,
      text(fill: caution, weight: "bold", report.marks),
      counter(page).display("1 / 1", both: true),
    )
  },
)
#show heading: set text(size: 13pt, fill: brand)
#show heading: set block(above: 1.5em, below: 0.75em)

#let led(lead, body) = if lead == "" { body } else [#strong(lead + ".") #body]

#let notice(it) = block(
  width: 100%,
  fill: rgb("#fdf6e7"),
  stroke: (left: 2.5pt + caution),
  inset: (x: 8pt, y: 5pt),
  spacing: 5pt,
  text(size: 8.5pt, led(it.lead, it.text)),
)

#let caption(it) = block(sticky: true, above: 1.5em, below: 0.65em, led(it.label, it.caption))

#let note(it) = if it.note != "" {
  block(above: 0.65em, below: 1.4em, text(size: 7.5pt, fill: muted, it.note))
}

#let cell(it) = {
  if it.tone == "plain" { it.text } else { text(..tones.at(it.tone), it.text) }
  if it.detail != "" { linebreak() + text(size: 7pt, fill: muted, it.detail) }
}

// A group's heading is a second-level header, so it is repeated when its rows run over a page.
#let row-group(group, span) = {
  if group.heading != "" {
    (table.header(level: 2, table.cell(colspan: span, fill: wash, strong(group.heading))),)
  }
  group.rows.flatten().map(cell)
}

// Prose takes a table's spare width. Without any, the columns share it by their longest entries.
#let widths(it) = {
  if it.columns.any(column => column.holds == "prose") {
    return it.columns.map(column => if column.holds == "prose" { 1fr } else { auto })
  }
  let rows = it.groups.map(group => group.rows).sum(default: ())
  it.columns.enumerate().map(((position, column)) => {
    let entries = rows.map(row => row.at(position).text) + (column.heading,)
    (calc.min(calc.max(..entries.map(entry => entry.clusters().len())), 32) + 3) * 1fr
  })
}

#let journal-table(it) = {
  caption(it)
  {
    set text(size: 8pt)
    set par(leading: 0.45em)
    table(
      columns: widths(it),
      align: it.columns.map(column => if column.holds == "figures" { right } else { left }),
      inset: (x: 4.5pt, y: 3.6pt),
      stroke: (_, y) => if y > 1 { (top: 0.3pt + rule.lighten(35%)) },
      table.header(
        table.hline(stroke: 0.9pt + ink),
        ..it.columns.map(column => table.cell(align(bottom, strong(column.heading)))),
        table.hline(stroke: 0.5pt + ink),
      ),
      ..it.groups.map(group => row-group(group, it.columns.len())).flatten(),
      table.hline(stroke: 0.9pt + ink),
    )
  }
  note(it)
}

#let chart(it) = block(breakable: false, above: 1.5em, {
  caption(it)
  image(bytes(it.svg), format: "svg", width: 100%, alt: it.alt)
  note(it)
})

#let layouts = (
  paragraph: it => par(led(it.lead, it.text)),
  notice: notice,
  table: journal-table,
  figure: chart,
)

#block(below: 9pt, text(size: 19pt, weight: "bold", fill: brand, report.title))
#block(below: 10pt, text(size: 11.5pt, fill: muted, report.subtitle))
#block(
  width: 100%,
  stroke: (top: 1.2pt + brand, bottom: 0.5pt + rule),
  inset: (y: 7pt),
  below: 7pt,
  grid(
    columns: report.facts.len(),
    column-gutter: 2em,
    row-gutter: 4.5pt,
    ..report.facts.map(fact => text(size: 7.5pt, fill: muted, fact.first())),
    ..report.facts.map(fact => text(size: 9pt, fact.last())),
  ),
)
#for it in report.notices { notice(it) }

#for section in report.sections {
  if section.new_page { pagebreak(weak: true) }
  heading(section.heading)
  for it in section.blocks { layouts.at(it.kind)(it) }
}
