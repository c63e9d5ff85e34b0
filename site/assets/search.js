// Search over ids, names, descriptions and fields. The index is loaded on first use. Its text is inserted only
// as text nodes, never as HTML.
"use strict";
(() => {
  /** @typedef {[path: string, prose?: string, anchor?: string]} Field */
  /**
   * @typedef {object} Entry One line of search-index.js.
   * @property {string} kind
   * @property {string} title
   * @property {string} id
   * @property {string} page
   * @property {string} text
   * @property {Field[]} fields
   * @property {{version: string, page: string, fields: Field[]}[]} [versions]
   */
  /**
   * @typedef {object} Item Something to find. `name`, `own`, `context` and `prose` are in lower case.
   * @property {string} kind
   * @property {string} title
   * @property {string} detail
   * @property {string} href
   * @property {string} name Its id, or a field's last step.
   * @property {string} own All of its names.
   * @property {string} context The names of the event that a field is in.
   * @property {string} prose
   */

  const MOST = 40;
  const root = document.documentElement.dataset.root;
  /** @type {Item[] | undefined} */
  let items;
  let isRequested = false;
  let selected = 0;

  /**
   * @param {string} tag
   * @param {Record<string, string>} attributes
   * @param {...(Node | string)} children
   * @returns {HTMLElement}
   */
  function element(tag, attributes, ...children) {
    const made = document.createElement(tag);
    Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
    made.append(...children);
    return made;
  }

  const input = element("input", {
    role: "combobox",
    "aria-label": "Search",
    "aria-controls": "search-results",
    "aria-expanded": "true",
    placeholder: "Search events, fields, services and types",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
  });
  const list = element("div", { role: "listbox", id: "search-results", "aria-label": "Results" });
  const status = element("p", { role: "status" });
  const dialog = element("dialog", { class: "search", "aria-label": "Search" }, input, list, status);

  /**
   * @param {Entry} entry
   * @returns {Item[]}
   */
  function itemsOf({ kind, title, id, page, text, fields, versions = [] }) {
    const context = `${title} ${id}`.toLowerCase();
    const detail = [id === title ? "" : id, text].filter(Boolean).join(" · ");
    const whole = { kind, title, detail, href: page, name: id.toLowerCase(), own: context, context: "", prose: text.toLowerCase() };
    const parts = [{ version: "", page, fields }, ...versions].flatMap(({ version, page, fields }) =>
      fields.map(([path, prose = "", anchor = `field.${path}`]) => {
        const own = path.toLowerCase();
        const detail = `in ${title}${version && ` ${version}`}${prose && ` · ${prose}`}`;
        const name = own.slice(own.lastIndexOf(".") + 1);
        return { kind: "field", title: path, detail, href: `${page}#${anchor}`, name, own, context, prose: prose.toLowerCase() };
      }),
    );
    return [whole, ...parts];
  }

  /**
   * Scores an item. Every word must match, and at least one in the item itself. A match in a name scores higher
   * than one in a description.
   * @param {Item} item
   * @param {string[]} words
   * @returns {number}
   */
  function score({ kind, name, own, context, prose }, words) {
    let total = 0;
    for (const word of words) {
      const at = own.indexOf(word);
      if (name === word) total += 100;
      else if (at >= 0) total += at === 0 || " ._-/".includes(own[at - 1]) ? 50 : 25;
      else if (prose.includes(word)) total += 10;
      else if (!context.includes(word)) return 0;
    }
    return total && total + (kind === "field" ? 0 : 9) + 1 / own.length;
  }

  /**
   * @param {string} text
   * @param {string[]} words
   * @returns {(Node | string)[]}
   */
  function marked(text, words) {
    const pattern = new RegExp(`(${words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`, "i");
    return text.split(pattern).map((part, index) => (index % 2 ? element("mark", {}, part) : part));
  }

  /**
   * @param {Item} item
   * @param {number} index
   * @param {string[]} words
   * @returns {HTMLElement}
   */
  function option({ kind, title, detail, href }, index, words) {
    // A long description is shown from just before the match.
    const at = detail.toLowerCase().indexOf(words[0]);
    const excerpt = at > 70 ? `${detail.split(" · ")[0]} · …${detail.slice(at - 20, at + 200)}` : detail.slice(0, 200);
    return element(
      "a",
      { role: "option", id: `search-result-${index}`, href: root + href, tabindex: "-1" },
      element("strong", kind === "field" ? { class: "mono" } : {}, ...marked(title, words)),
      element("span", { class: "summary" }, ...marked(excerpt, words)),
      element("small", {}, kind),
    );
  }

  /** @returns {void} */
  function search() {
    if (!items) return;
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = [];
    for (const item of words.length ? items : []) {
      const points = score(item, words);
      if (points) found.push({ item, points });
    }
    found.sort((left, right) => right.points - left.points);
    list.replaceChildren(...found.slice(0, MOST).map(({ item }, index) => option(item, index, words)));
    const count = found.length > MOST ? `The first ${MOST} of ${found.length}` : `${found.length} found`;
    const hint = words.length ? "Nothing has all of these words" : "Type an id, a name, a field or any word";
    status.textContent = found.length ? `${count} · ↑ ↓ to choose · Enter to open` : hint;
    select(0);
  }

  /**
   * @param {number} index
   * @returns {void}
   */
  function select(index) {
    const options = [...list.children];
    selected = options.length && (index + options.length) % options.length;
    options.forEach((it, at) => it.setAttribute("aria-selected", String(at === selected)));
    input.setAttribute("aria-activedescendant", options[selected]?.id ?? "");
    options[selected]?.scrollIntoView({ block: "nearest" });
  }

  /** @returns {void} */
  function open() {
    dialog.showModal();
    input.select();
    if (isRequested) return;
    isRequested = true;
    status.textContent = "Loading the index…";
    const script = element("script", { src: `${root}assets/search-index.js` });
    script.addEventListener("load", () => {
      items = window.evolventIndex.flatMap(itemsOf);
      search();
    });
    script.addEventListener("error", () => {
      isRequested = false;
      status.textContent = "The search index could not be loaded";
    });
    document.head.append(script);
  }

  input.addEventListener("input", search);
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || !(step || event.key === "Enter")) return;
    event.preventDefault();
    if (step) select(selected + step);
    else list.children[selected]?.click();
  });
  dialog.addEventListener("click", ({ target }) => {
    if (target === dialog || target.closest("a")) dialog.close();
  });
  document.addEventListener("keydown", (event) => {
    const hasModifier = event.ctrlKey || event.metaKey;
    // The closed dialog's input keeps the focus until the next frame.
    const isTyping = event.target !== input && event.target.matches("input:not([type=radio]), select, textarea");
    if (dialog.open || !(hasModifier ? event.key === "k" : event.key === "/" && !isTyping)) return;
    event.preventDefault();
    open();
  });
  document.querySelector(".search-open")?.addEventListener("click", open);
  document.body.append(dialog);
})();
