// MathJax cannot break a line. Let a formula in the text scroll when it is wider than its paragraph.
(() => {
  "use strict";

  function markWide() {
    const formulas = [...document.querySelectorAll("article span.math")];
    const wide = formulas.map((formula) => {
      const block = formula.closest("p, li, label");
      const width = formula.querySelector("mjx-math")?.getBoundingClientRect().width;
      return Boolean(block) && !formula.closest("table") && width > block.clientWidth;
    });
    formulas.forEach((formula, k) => formula.classList.toggle("wide", wide[k]));
  }

  addEventListener("load", async () => {
    await window.MathJax?.startup?.promise;
    // The article changes size when the window does, and when a proof or a solution is unfolded.
    new ResizeObserver(() => requestAnimationFrame(markWide)).observe(document.querySelector("article"));
  });
})();
