// Added to each page of a preview: reloads it after a rebuild, and shows why a rebuild failed.
"use strict";
(() => {
  const build = new URL(document.currentScript.src).searchParams.get("build");
  const findings = Object.assign(document.createElement("pre"), { className: "preview-findings", hidden: true });
  findings.setAttribute("role", "alert");
  document.body.append(findings);

  /** @returns {Promise<void>} */
  async function poll() {
    const status = await fetch("/.preview/status").then((answer) => answer.json(), () => null);
    if (status && status.build !== build) return location.reload();
    findings.hidden = !status?.problem;
    if (status?.problem && findings.textContent !== status.problem) findings.textContent = status.problem;
    setTimeout(poll, status ? 500 : 5000);
  }
  poll();
})();
