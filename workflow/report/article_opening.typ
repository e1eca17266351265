#set document(title: "[Re] Already Moderate Population Sizes Provably Yield Strong Robustness to Noise", author: "The noisy-ea project", date: none)
#set page(paper: "a4", margin: (x: 2.2cm, top: 2cm, bottom: 2.1cm), numbering: "1")
#set text(font: "Libertinus Serif", size: 10.6pt, lang: "en", region: "gb")
#set par(justify: true, leading: 0.6em, spacing: 1em)
#set heading(numbering: "1")
#set math.equation(numbering: "(1)", supplement: none)
#set table(stroke: none, inset: (x: 5pt, y: 2.6pt), align: left)
#show heading: set text(size: 12pt)
#show heading: set block(above: 1.3em, below: 0.7em)
#show raw: set text(size: 8.5pt)
#show math.equation.where(block: false): box
#show table: set text(size: 9.5pt)
#show table: set par(justify: false)
// Nothing floats, so nothing comes between the halves of a sentence.
#show figure: set block(spacing: 0.9em)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption: it => align(left, text(size: 9.5pt)[*#it.supplement #context it.counter.display(it.numbering).* #it.body])
#let ruled(head, ..rest) = table(..rest.named(), table.hline(stroke: 0.7pt), table.header(..head), table.hline(stroke: 0.4pt), ..rest.pos(), table.hline(stroke: 0.7pt))
#let drawing(number, points) = image(number.text + ".pdf", width: int(points.text) * 1pt)

#align(center)[
  #text(size: 16pt, weight: "bold")[\[Re\] Already Moderate Population Sizes Provably \ Yield Strong Robustness to Noise]

  #v(0.4em)
  The noisy-ea project
]
#v(0.8em)
