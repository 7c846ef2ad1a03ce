// Lays out the document that pdf.py passes as JSON. Its strings are shown, never evaluated.

#let report = json(bytes(sys.inputs.report))

#let (page-width, page-height) = (174mm, 259mm)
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
// The width between the margins is also in widths.py, and at the top of this file.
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
  set text(size: 7.5pt, fill: muted)
  set par(leading: 0.55em)
  block(above: 0.65em, below: 1.4em, it.note)
}

#let cell(it) = {
  if it.tone == "plain" { it.text } else { text(..tones.at(it.tone), it.text) }
  if it.detail != "" { linebreak() + text(size: 0.875em, fill: muted, it.detail) }
}

// A group's heading is a header too, so it is repeated when its rows run over a page.
#let row-group(group, span) = {
  if group.heading != "" {
    (table.header(level: 2, table.cell(colspan: span, fill: wash, strong(group.heading))),)
  }
  group.rows.flatten().map(cell)
}

#let rows-of(it) = it.groups.map(group => group.rows.len() + 1).sum(default: 0)

// Above the headings on each page but the table's first.
#let continued(it) = context {
  if here().page() > locate(label(it.label)).page() {
    block(inset: (bottom: 5pt), text(size: 8.5pt, fill: muted)[#strong(it.label), continued])
  }
}

// A short table stays whole. The note is the table's footer, so each page explains its own marks.
#let journal-table(it) = block(breakable: rows-of(it) > 14, above: 1.5em, below: 1.4em, {
  let span = it.columns.len()
  // Room for a few rows is claimed and given back, so that no table starts at a page's very foot.
  let claimed = if rows-of(it) > 14 { 120pt } else { 0pt }
  [#block(height: claimed, breakable: false, spacing: 0pt)#label(it.label)]
  v(-claimed)
  block(below: 0.65em, above: 0pt, led(it.label, it.caption))
  set text(size: 8pt * it.zoom)
  set par(leading: 0.45em)
  set table.cell(breakable: false)
  table(
    columns: it.shares.map(share => share * 1fr),
    align: it.columns.map(column => if column.holds == "figures" { right } else { left }),
    inset: (x: 4.5pt * it.zoom, y: 3.4pt),
    stroke: (_, y) => if y > 2 { (top: 0.3pt + rule.lighten(35%)) },
    table.header(
      table.cell(colspan: span, inset: 0pt, align: left, continued(it)),
      table.hline(stroke: 0.9pt + ink),
      ..it.columns.map(column => table.cell(align(bottom, strong(column.heading)))),
      table.hline(stroke: 0.5pt + ink),
    ),
    ..it.groups.map(group => row-group(group, span)).flatten(),
    table.footer(
      table.hline(stroke: 0.9pt + ink),
      table.cell(colspan: span, inset: (x: 0pt, top: 5pt, bottom: 0pt), align: left, note(it)),
    ),
  )
})

#let chart(it) = block(breakable: false, above: 1.5em, {
  caption(it)
  align(center, image(bytes(it.svg), format: "svg", width: page-width, alt: it.alt))
  note(it)
})

#let layouts = (
  paragraph: it => par(led(it.lead, it.text)),
  notice: notice,
  table: journal-table,
  figure: chart,
)

#let front = {
  block(below: 9pt, text(size: 19pt, weight: "bold", fill: brand, report.title))
  block(below: 10pt, text(size: 11.5pt, fill: muted, report.subtitle))
  block(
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
  for it in report.notices { notice(it) }
}

#let section(it) = {
  heading(it.heading)
  for part in it.blocks { layouts.at(part.kind)(part) }
}

// The first of these zooms at which the body fits one page, if any does.
#let fitting(body, zooms) = zooms.find(zoom => (
  measure(body, width: page-width / zoom).height * zoom <= page-height
))

#let zoomed(body, zoom) = if zoom in (1, none) { body } else {
  scale(zoom * 100%, origin: top + left, reflow: true, block(width: page-width / zoom, body))
}

// The opening page shrinks to hold many scales, as far as it stays legible.
#let opening(body) = context zoomed(body, fitting(body, (1, 0.95, 0.9, 0.85, 0.8, 0.75)))

// A section is kept whole, and shrinks a little to fit a page. One that is longer still runs on
// from the last if half the page is free, so that no page holds only the end of a table.
#let whole(body) = context {
  let zoom = fitting(body, (1, 0.92, 0.85))
  if zoom == none {
    block(height: page-height / 2, breakable: false, spacing: 0pt)
    v(-page-height / 2)
    body
  } else { block(breakable: false, above: 2em, zoomed(body, zoom)) }
}

#let contents = context {
  let entries = query(heading).map(it => link(
    it.location(),
    [#it.body #box(width: 1fr, repeat(text(fill: muted.lighten(40%))[.], gap: 2pt)) #it.location().page()],
  ))
  set text(size: 8pt)
  block(width: 100%, fill: wash, inset: 9pt, {
    block(below: 8pt, text(size: 9.5pt, weight: "bold", fill: brand)[Contents])
    grid(
      columns: (1fr,) * 3,
      column-gutter: 2em,
      ..entries.chunks(calc.ceil(entries.len() / 3)).map(some => stack(spacing: 5pt, ..some)),
    )
  })
}

#opening(front + report.sections.slice(0, 1).map(section).join())
#for (place, it) in report.sections.enumerate().slice(1) {
  if not it.new_page { section(it) } else if place > 1 { whole(section(it)) } else {
    pagebreak(weak: true)
    contents
    section(it)
  }
}
