// Small repairs to the theme that CSS cannot make.
(() => {
  "use strict";

  // Inline maths cannot wrap, so a formula wider than its line shrinks a little and then scrolls.
  // Whatever scrolls must be within reach of the keyboard.
  function fitWideContent() {
    const article = document.querySelector("main");
    const measured = [...article.querySelectorAll(".math > mjx-container > svg")].map((svg) => {
      const maths = svg.closest(".math");
      const natural = parseFloat(svg.getAttribute("width"));
      const line = maths.closest("p, li, td, th, dd, div").clientWidth;
      return { svg, maths, natural, isWide: line > 0 && svg.width.baseVal.value > line + 1 };
    });
    for (const { svg, maths, natural, isWide } of measured) {
      maths.classList.toggle("wide", isWide);
      if (isWide) svg.style.setProperty("--smallest", `${0.75 * natural}ex`);
    }
    const boxes = article.querySelectorAll(
      "div.math, div.math > mjx-container, .wide, pre, .pst-scrollable-table-container",
    );
    for (const box of [...boxes].filter((each) => each.scrollWidth > each.clientWidth)) {
      box.tabIndex = 0;
    }
  }

  // A line may break after any formula, which would strand the comma or stop that follows it.
  function holdPunctuation() {
    for (const maths of document.querySelectorAll("span.math")) {
      const after = maths.nextSibling;
      const marks = after?.nodeType === Node.TEXT_NODE && after.data.match(/^[,.;:?)]+/)?.[0];
      if (marks) {
        maths.append(marks);
        after.deleteData(0, marks.length);
      }
    }
  }

  // A link to a folded ledger or solution opens the fold.
  function revealTarget() {
    const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    if (!target) return;
    for (let fold = target; (fold = fold.parentElement?.closest("details")); ) fold.open = true;
    target.querySelector(":scope > details.sd-dropdown")?.setAttribute("open", "");
    target.closest(".toggle-hidden")?.querySelector(".toggle-button")?.click();
    target.scrollIntoView({ behavior: "instant" });
  }

  window.addEventListener("load", async () => {
    for (const fold of document.querySelectorAll(".bd-docs-nav summary")) {
      fold.ariaLabel = `Pages under ${fold.closest("li").querySelector("a").textContent}`;
    }
    await window.MathJax?.startup?.promise;
    holdPunctuation();
    fitWideContent();
    revealTarget();
    window.addEventListener("hashchange", revealTarget);
    // Events come in bursts, and each fitting measures the whole page.
    let frame;
    const refit = () => {
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(fitWideContent);
    };
    for (const event of ["resize", "toggle", "spanbook:changed"]) {
      window.addEventListener(event, refit, true);
    }
    document.documentElement.dataset.ready = "";
  });
})();
