// The Read, Code and Audit switch. The view is set before the page is drawn, and is remembered.
(() => {
  "use strict";
  const VIEWS = ["read", "code", "audit"];
  const KEY = "spanbook-view";
  const root = document.documentElement;

  // A browser may deny its storage, and the switch must work all the same.
  function withStorage(use) {
    try {
      return use(localStorage);
    } catch {
      return null;
    }
  }

  function show(view) {
    root.dataset.view = view;
    for (const input of document.querySelectorAll(".view-switch input")) {
      input.checked = input.value === view;
    }
    document.dispatchEvent(new Event("spanbook:changed"));
  }

  // A link opens the view that its target needs, for this visit only.
  function showTarget() {
    const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    if (target?.closest(".for-audit, .formula")) show("audit");
    else if (target?.closest(".for-code") && root.dataset.view === "read") show("code");
  }

  const remembered = withStorage((storage) => storage.getItem(KEY));
  show(VIEWS.includes(remembered) ? remembered : VIEWS[0]);

  document.addEventListener("DOMContentLoaded", () => {
    const control = document.querySelector(".view-switch");
    if (!control) return;
    control.hidden = false;
    control.addEventListener("change", ({ target }) => {
      show(target.value);
      withStorage((storage) => storage.setItem(KEY, target.value));
    });
    show(root.dataset.view);
    showTarget();
    window.addEventListener("hashchange", showTarget);
  });
})();
