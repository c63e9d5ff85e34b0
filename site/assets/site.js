// Optional enhancements. Every page is readable without this script.
"use strict";
(() => {
  const page = document.documentElement;

  /**
   * Reads a setting, or stores it. A browser may refuse either.
   * @param {string} name
   * @param {string} [value]
   * @returns {string | null}
   */
  function setting(name, value) {
    try {
      if (value) localStorage.setItem(`evolvent-${name}`, value);
      return localStorage.getItem(`evolvent-${name}`);
    } catch {
      return null;
    }
  }

  // This runs before the page is drawn, to avoid a flash of the wrong theme.
  page.classList.add("has-script");
  page.dataset.theme = setting("theme") ?? "system";

  /** @returns {void} */
  function switchTheme() {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const next = (page.dataset.theme === "system" ? system : page.dataset.theme) === "dark" ? "light" : "dark";
    page.dataset.theme = next === system ? "system" : next;
    setting("theme", page.dataset.theme);
  }

  /**
   * Keeps the filters in the URL, so that a filtered list can be shared.
   * @param {HTMLFormElement} form
   * @returns {void}
   */
  function filterEvents(form) {
    const controls = [...form.elements];
    const rows = [...document.querySelectorAll(".events li")];
    const texts = rows.map((row) => row.querySelector(".what").textContent.toLowerCase());
    const apply = () => {
      const [text, domain, status, owner] = ["text", "domain", "status", "owner"].map((name) => form[name].value);
      const words = text.toLowerCase().split(/\s+/);
      const shown = new Set();
      let count = 0;
      rows.forEach((row, index) => {
        const section = row.closest(".domain");
        const pairs = [[domain, section.dataset.domain], [status, row.dataset.status], [owner, row.dataset.owner]];
        row.hidden = pairs.some(([wanted, is]) => wanted && wanted !== is) || words.some((word) => !texts[index].includes(word));
        if (!row.hidden) shown.add(section);
        count += Number(!row.hidden);
      });
      for (const section of document.querySelectorAll(".domain")) {
        section.hidden = !shown.has(section);
        document.querySelector(`.domains a[href="#${section.id}"]`)?.toggleAttribute("hidden", section.hidden);
      }
      document.querySelector(".filtered").textContent = count === rows.length ? "" : `${count} of ${rows.length} events`;
    };
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("input", () => {
      apply();
      const query = new URLSearchParams(controls.filter((it) => it.value).map((it) => [it.name, it.value]));
      history.replaceState(null, "", query.size ? `?${query}` : location.pathname);
    });
    const query = new URLSearchParams(location.search);
    controls.forEach((control) => (control.value = query.get(control.name) ?? ""));
    if (query.size) apply();
  }

  /**
   * @param {HTMLDetailsElement} switcher
   * @returns {void}
   */
  function switchVersions(switcher) {
    // Keep the same field in view in the other version.
    switcher.addEventListener("click", ({ target }) => {
      const link = target.closest("a");
      if (link && location.hash.startsWith("#field")) link.hash = location.hash;
    });
    document.addEventListener("click", ({ target }) => (switcher.open &&= switcher.contains(target)));
    switcher.addEventListener("keydown", ({ key }) => {
      if (key !== "Escape") return;
      switcher.open = false;
      switcher.querySelector("summary").focus();
    });
  }

  /**
   * A team usually uses one envelope format, so the choice is remembered across pages.
   * @returns {void}
   */
  function rememberEnvelope() {
    const tabs = [...document.querySelectorAll(".tabs input")];
    const choose = (name) => tabs.filter((tab) => tab.value === name).forEach((tab) => (tab.checked = true));
    tabs.forEach((tab) => tab.addEventListener("change", () => choose(setting("envelope", tab.value))));
    choose(setting("envelope"));
  }

  /**
   * @param {HTMLPreElement} code
   * @returns {void}
   */
  function offerCopy(code) {
    const button = Object.assign(document.createElement("button"), { type: "button", className: "copy", textContent: "Copy" });
    button.addEventListener("click", async () => {
      button.textContent = await navigator.clipboard.writeText(code.textContent).then(() => "Copied", () => "Not copied");
      setTimeout(() => (button.textContent = "Copy"), 1500);
    });
    code.after(button);
  }

  /**
   * Dims all but the node under the pointer or in focus, and its neighbours.
   * @param {SVGSVGElement} graph
   * @returns {void}
   */
  function traceEdges(graph) {
    const trace = (node) => {
      const near = new Set([node]);
      for (const edge of graph.querySelectorAll(".edge")) {
        const ends = [edge.dataset.from, edge.dataset.to];
        if (edge.classList.toggle("traced", ends.includes(node))) ends.forEach((end) => near.add(end));
      }
      graph.querySelectorAll(".node").forEach((it) => it.classList.toggle("traced", near.has(it.dataset.node)));
      graph.classList.toggle("tracing", node !== undefined);
    };
    for (const type of ["pointerover", "focusin"]) {
      graph.parentNode.addEventListener(type, ({ target }) => trace(target.closest(".node")?.dataset.node));
    }
    for (const type of ["pointerleave", "focusout"]) graph.parentNode.addEventListener(type, () => trace(undefined));
  }

  /**
   * Expands the collapsed levels around the field that the URL's fragment names.
   * @returns {void}
   */
  function revealTarget() {
    const target = document.getElementById(location.hash.slice(1));
    if (!target?.closest("details:not([open])")) return;
    for (let fold; (fold = target.closest("details:not([open])")); ) fold.open = true;
    target.scrollIntoView();
  }

  addEventListener("hashchange", revealTarget);
  document.addEventListener("DOMContentLoaded", () => {
    document.querySelector(".theme")?.addEventListener("click", switchTheme);
    document.querySelectorAll(".filters").forEach(filterEvents);
    document.querySelectorAll(".switcher").forEach(switchVersions);
    document.querySelectorAll(".graph svg").forEach(traceEdges);
    if (navigator.clipboard) document.querySelectorAll(".code pre").forEach(offerCopy);
    rememberEnvelope();
    revealTarget();
  });
})();
