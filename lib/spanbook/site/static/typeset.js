// Typesets maths that a reader may have written. The page's own MathJax knows \href, \style,
// \class and \require, and remembers definitions, so this TeX is a separate one with none of them.
window.spanbookTypeset = (() => {
  "use strict";

  const ACTIVE = ["href", "style", "class", "id", "src", "fontfamily", "mathcolor", "mathbackground"];
  let tex;

  function convert(latex, display) {
    const page = MathJax.startup.document;
    if (!tex) {
      tex = new MathJax._.input.tex_ts.TeX({
        packages: ["base", "ams", "boldsymbol", "cancel", "configmacros", "noundefined"],
        macros: { num: ["#1", 1], mmlToken: "" },
        formatError: (_, error) => {
          throw error;
        },
      });
      tex.setAdaptor(page.adaptor);
      tex.setMmlFactory(page.mmlFactory);
      tex.postFilters.add(({ data }) =>
        data.root.walkTree((node) => {
          for (const name of ACTIVE) delete node.attributes?.getAllAttributes()[name];
        }),
      );
    }
    const item = new page.options.MathItem((display ? "\\displaystyle " : "") + latex, tex, false);
    item.start.node = document.body;
    item.setMetrics(16, 8, 1e6, 1e6, 1);
    item.convert(page);
    return item.typesetRoot;
  }

  // An element with the maths, or with its source if that cannot be typeset.
  function maths(latex, display = false) {
    const holder = spanbookPython.element("span", { className: "typed-maths" });
    try {
      holder.append(convert(latex, display));
    } catch {
      holder.textContent = latex;
    }
    return holder;
  }

  // A sentence whose maths stands between dollar signs.
  const sentence = (text) => text.split("$").map((part, place) => (place % 2 ? maths(part) : part));

  // Whatever scrolls must be within reach of the keyboard.
  function reachable(box) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }

  const ready = new Promise((resolve) => window.addEventListener("load", resolve))
    .then(() => window.MathJax?.startup?.promise);

  return { maths, sentence, reachable, ready };
})();
