// Spreads a block copied from a spreadsheet over a grid's cells, from the one that has the focus.
"use strict";

(() => {
  const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").trim().toLowerCase();

  function fill(control, text) {
    if (control.type === "checkbox") {
      control.checked = ["1", "x", "true", "vrai", "yes", "y", "oui", "o"].includes(folded(text));
    } else if (control.options) {
      const matches = (option) => [option.value, option.text].map(folded).includes(folded(text));
      // An unknown choice is kept as pasted, for the calculation to name.
      ([...control.options].find(matches) ?? control.appendChild(new Option(text, text))).selected = true;
    } else {
      control.value = text.trim();
    }
    control.dispatchEvent(new Event("input", { bubbles: true }));
  }

  // A block with one column of dates skips the grid's second, the period's end.
  function aligned(block, cell) {
    const isDay = (at) => cell.parentElement.cells[cell.cellIndex + at]?.querySelector(".entry-day");
    const isDate = (text) => /\d{1,2}[-/.]\d{1,2}[-/.]\d|\d \p{L}{3}.* \d{4}|^\p{L}{3}.* \d{4}/u.test(text);
    const second = block.map((values) => values[1]?.trim()).filter(Boolean);
    const skips = isDay(0) && isDay(1) && second.length && !second.some(isDate);
    return skips ? block.map(([first, ...rest]) => [first, "", ...rest]) : block;
  }

  // A grid of months takes a block that still has its months' names, or whose twelve months run across.
  function byMonth(block, reached) {
    const months = reached.map((line) => folded(line.cells[0].textContent));
    if (!/^\p{L}{3}/u.test(months[0])) return block;
    const isNamed = (rows) => rows.every(([name, ...rest], at) => rest.length && months[at]?.startsWith(folded(name).match(/^\p{L}{3,}/u)?.[0] ?? "?"));
    const across = block[0].map((_, at) => block.map((values) => values[at] ?? ""));
    const named = [block, across].find(isNamed);
    if (named) return named.map((values) => values.slice(1));
    return block.length === 1 && across.length === 12 && reached[0].cells.length <= 12 && months.length === 12 ? across : block;
  }

  document.addEventListener("paste", (event) => {
    const cell = event.target.closest?.(".entry-grid .line > td");
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!cell || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const root = cell.closest(".inputs-form");
    const lines = [...cell.closest("tbody").querySelectorAll(".line")];
    const reached = lines.slice(lines.indexOf(cell.parentElement));
    const block = byMonth(aligned(text.split(/\r?\n/).map((line) => line.split("\t")), cell), reached);
    const table = cell.closest(".entry-table");
    const columns = table.querySelector(":scope > [name$='.columns']");
    let leftOut = false;
    let reshaped = false;
    block.slice(0, reached.length).forEach((values, row) => {
      values.forEach((value, column) => {
        const control = reached[row].cells[cell.cellIndex + column]?.querySelector("input, select, textarea");
        if (control) fill(control, value);
        leftOut ||= !control && value.trim() !== "";
        reshaped ||= control?.matches("[data-shapes]");
      });
    });
    const beyond = block.slice(reached.length);
    if (beyond.length && columns) {
      const value = beyond.map((values) => `${"\t".repeat(cell.cellIndex - 1)}${values.join("\t")}\t`).join("\n");
      table.append(Object.assign(document.createElement("input"), { type: "hidden", name: columns.name.replace(/columns$/, "lines"), value }));
    }
    root.querySelector(".paste-notice")?.remove();
    if (leftOut || (beyond.length && !columns)) {
      const notice = { className: "paste-notice notice notice-warning", role: "alert", textContent: root.dataset.leftOut };
      cell.closest(".table-scroll").before(Object.assign(document.createElement("p"), notice));
    }
    if (reshaped || (beyond.length && columns)) root.dispatchEvent(new Event("inputs:refresh", { bubbles: true }));
  });
})();
