// "Check a derivation": sends pasted LaTeX to the library's checker, and lists its steps.
(() => {
  "use strict";

  const { client, element, store } = spanbookPython;
  const { maths, reachable, ready } = spanbookTypeset;

  function row(step, select) {
    const remark = (...parts) => element("p", {}, ...parts);
    const written = element("div", { className: "step-maths" });
    written.append(step.latex ? maths(step.latex, true) : element("code", {}, step.source));
    const verdict = element("strong", {}, element("span", { ariaHidden: "true" }, `${step.mark} `));
    verdict.append(step.verdict);
    const line = element("button", { type: "button", onclick: select }, `Line ${step.line}`);
    const item = element("li", {}, line, written, remark(verdict, `: ${step.reason}.`));
    item.dataset.verdict = step.verdict;
    if (step.counterexample) item.append(remark(`Counterexample: ${step.counterexample}.`));
    for (const { side, latex } of step.repairs) {
      const repair = element("div", { className: "step-maths" }, `The ${side} side would hold as `);
      repair.append(maths(latex, true));
      item.append(repair);
    }
    return item;
  }

  function enliven(block, place) {
    const example = block.querySelector("pre")?.textContent.trimEnd() ?? "";
    const name = `derivation:${location.pathname}:${place}`;
    const source = element("textarea", {
      id: `derivation-${place}`, rows: 12, value: store.get(name) ?? example,
      autocapitalize: "off", spellcheck: false,
    });
    const label = element("label", { htmlFor: source.id }, "Your derivation, in LaTeX or Markdown");
    const check = element("button", {}, "Check");
    const tools = element("div", { className: "answer-tools" }, check);
    const form = element("form", {}, label, source, tools);
    const tally = element("p", { className: "step-tally", role: "status" });
    const steps = element("ol", { className: "steps" });
    const { status, ask } = client(check);
    block.replaceChildren(form, status, tally, steps);

    function select(number) {
      const lines = source.value.split("\n");
      const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
      source.focus();
      source.setSelectionRange(start, start + (lines[number - 1]?.length ?? 0));
    }

    let busy = false;
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (busy) return;
      busy = true;
      steps.replaceChildren();
      tally.textContent = "";
      try {
        const last = await ask({ action: "check", text: source.value }, ({ step }) => {
          if (!step) return;
          steps.append(row(step, () => select(step.line)));
          steps.lastChild.querySelectorAll(".step-maths").forEach(reachable);
        });
        tally.textContent = `${last.tally}.`;
      } catch (error) {
        const partly = steps.children.length ? " Only the steps below were checked." : "";
        tally.textContent = error.message + partly;
      }
      busy = false;
    });
    source.addEventListener("input", () => {
      store.set(name, source.value.trim() ? source.value : null);
      if (steps.children.length && !busy) tally.textContent = "The text has changed: check it again.";
    });
    source.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
    });
  }

  ready.then(() => document.querySelectorAll("div.derivation-checker").forEach(enliven));
})();
