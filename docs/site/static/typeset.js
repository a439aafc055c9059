// Sphinx puts each formula's TeX in an element of the class `math`: a span in a sentence, and a div for a display.
for (const formula of document.querySelectorAll(".math")) {
  katex.render(formula.textContent, formula, {displayMode: formula.tagName === "DIV", throwOnError: false});
}
