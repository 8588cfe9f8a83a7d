"use strict";

// A sheet must not pass for the answer to a form that has since changed.
document.getElementById("case")?.addEventListener("input", () => document.getElementById("stale")?.removeAttribute("hidden"));

document.querySelector(".articles [aria-current]")?.scrollIntoView({ block: "nearest", container: "nearest" });

// Paper cannot be unfolded.
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll("details.section:not([open])")];
  unfolded.forEach((details) => (details.open = true));
});
addEventListener("afterprint", () => unfolded.forEach((details) => (details.open = false)));

// A heading sorts its table, by the cells' data-sort where they have it. Cells with no number go last.
for (const table of document.querySelectorAll("table.sortable")) {
  const headings = [...table.tHead.querySelectorAll("th")];
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const rows = [...table.tBodies[0].rows].map((row) => ({ row, number: parseFloat(row.cells[column].dataset.sort), text: row.cells[column].textContent }));
      rows.sort((a, b) => isNaN(a.number) - isNaN(b.number) || sign * (a.number - b.number || a.text.localeCompare(b.text, "en", { numeric: true })));
      rows.forEach(({ row }) => table.tBodies[0].append(row));
    });
  });
}
