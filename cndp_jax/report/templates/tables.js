// Sorts the tables, and says which of them go on sideways. The page is complete without script.
"use strict";

function element(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

const byText = new Intl.Collator("en", { numeric: true }).compare;
const byNumber = (a, b, sign) => isNaN(a) - isNaN(b) || sign * (a - b) || 0;

function markSorted(heading, sign) {
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
}

// The heading's text stays outside the button, since Chromium prints a button on one page only.
function sortOnClick(heading, sort) {
  heading.append(element("button", "", { ariaLabel: `Sort by ${heading.textContent}` }));
  heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "descending" ? 1 : -1;
    markSorted(heading, sign);
    sort(sign);
  });
}

for (const table of document.querySelectorAll("table.sortable")) {
  table.querySelectorAll("th").forEach((heading, column) => sortOnClick(heading, (sign) => {
    const text = (row) => row.cells[column].textContent;
    const value = (row) => parseFloat(text(row).replaceAll(",", ""));
    const order = heading.classList.contains("text")
      ? (a, b) => sign * byText(text(a), text(b))
      : (a, b) => byNumber(value(a), value(b), sign);
    table.tBodies[0].append(...[...table.tBodies[0].rows].sort(order));
  }));
}

for (const box of document.querySelectorAll(".scroll")) {
  const cue = element("p", "Scroll sideways for more →", { className: "cue", hidden: true });
  const sizes = new ResizeObserver(() => (cue.hidden = box.scrollWidth <= box.clientWidth + 1));
  box.before(cue);
  [box, box.firstElementChild].forEach((own) => sizes.observe(own));
}

