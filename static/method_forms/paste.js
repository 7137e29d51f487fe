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

  const MONTHS = Array.from({ length: 12 }, (_, month) => ["fr", "en"].map((language) => folded(new Date(2001, month, 15).toLocaleString(language, { month: "long" }))));
  const hasFigure = (values) => values.some((text) => /^[-−(\s]*\d/.test(text));

  // From 0 for "janv.-25", "January" or "2025-01", and otherwise below 0.
  function monthOf(text) {
    const [, word, number] = folded(text).match(/^(?:(\p{L}{3,})[^\p{L}]*|\d{4}[-/](0[1-9]|1[0-2]))$/u) ?? [];
    return word ? MONTHS.findIndex((names) => names.some((name) => name.startsWith(word))) : (number ?? 0) - 1;
  }

  // Rows that begin with 1 to 12 are numbered months, and not twelve quantities.
  function withMonthsNamed(rows) {
    const isNumbered = (values) => values.length > 1 && /^\d{1,2}$/.test(values[0].trim());
    const numbers = rows.filter(isNumbered).map(([first]) => Number(first));
    if (numbers.length !== 12 || numbers.some((number, at) => number !== at + 1)) return rows;
    return rows.map((values) => (isNumbered(values) ? [MONTHS[values[0] - 1][1], ...values.slice(1)] : values));
  }

  // A grid of months takes a table with its headings, its months' names and its total, running down or across.
  // Gives the rows for the grid from `first`, or nothing if labels would land among the figures and push them into the next column.
  function byMonth(block, lines, cell) {
    const first = lines.indexOf(cell.parentElement);
    if (lines.length !== 12 || !folded(lines[0].cells[0].textContent).startsWith("jan") || cell.querySelector(".entry-day")) return { block, first };
    const across = block[0].map((_, at) => block.map((values) => values[at] ?? ""));
    const isNamed = (values) => values.length > 1 && monthOf(values[0]) >= 0;
    const table = withMonthsNamed(across.filter(isNamed).length > block.filter(isNamed).length ? across : block);
    const named = table.filter(isNamed);
    if (named.length) {
      if (named.some(([name], at) => at && monthOf(name) <= monthOf(named[at - 1][0]))) return null;
      const leftOut = table.some((values) => !isNamed(values) && hasFigure(values.slice(1)) && !/^(tota|somme|sum)/.test(folded(values[0])));
      return { block: MONTHS.map((_, month) => named.find(([name]) => monthOf(name) === month)?.slice(1) ?? []), first: 0, leftOut };
    }
    if (block.some((values) => values.length > 1 && /^\d{1,4}[-/]\d{1,2}[-/]\d/.test(values[0].trim()))) return null;
    if (block.length === 1 && across.length === 12 && lines[0].cells.length <= 12 && !first) return { block: across, first };
    const hasHeading = block.length > 12 && block[0].some(folded) && !hasFigure(block[0]) && hasFigure(block[1]);
    return { block: block.slice(hasHeading ? 1 : 0), first };
  }

  function warn(cell, words) {
    const notice = { className: "paste-notice notice notice-warning", role: "alert", textContent: words };
    cell.closest(".table-scroll").before(Object.assign(document.createElement("p"), notice));
  }

  document.addEventListener("paste", (event) => {
    const cell = event.target.closest?.(".entry-grid .line > td");
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!cell || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const root = cell.closest(".inputs-form");
    const lines = [...cell.closest("tbody").querySelectorAll(".line")];
    const placed = byMonth(aligned(text.split(/\r?\n/).map((line) => line.split("\t")), cell), lines, cell);
    root.querySelector(".paste-notice")?.remove();
    if (!placed) return warn(cell, root.dataset.notMonths);
    const { block } = placed;
    const reached = lines.slice(placed.first);
    const table = cell.closest(".entry-table");
    const columns = table.querySelector(":scope > [name$='.columns']");
    let { leftOut } = placed;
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
    if (leftOut || (beyond.length && !columns)) warn(cell, root.dataset.leftOut);
    if (reshaped || (beyond.length && columns)) root.dispatchEvent(new Event("inputs:refresh", { bubbles: true }));
  });
})();
