
// Searches and ranks all the links, and leads from any row about links to the map.

function linkToMap(row, links, show) {
  const button = element("button", "Map", { className: "to-map" });
  button.ariaLabel = `Show ${row.cells[0].textContent} on the map`;
  button.addEventListener("click", () => show(links, row));
  row.cells[0].prepend(button);
}

function findLinks(root, data, show) {
  const FIRST = 10, MORE = 50;
  const [search, choice, table, count, more] =
    ["input", "select", "table", "[role=status]", "[name=more]"].map((s) => root.querySelector(s));
  const { link: ids, name: names, from, to } = data.labels;
  const all = ids.map((_, link) => link), figures = data.listed.map((key) => data.figures[key]);
  const title = (link) => names[link] || `Link ${ids[link]}`;
  const detail = (link) => `${names[link] ? `${ids[link]}: ` : ""}${from[link]} → ${to[link]}`;
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const byFigure = ({ values }, sign) => (a, b) => byNumber(values[a] ?? NaN, values[b] ?? NaN, sign);
  let order, texts, found, shown, isRanked = false;

  function matches() {
    const links = data.groups[choice.value]?.links ?? all, query = plain(search.value.trim());
    if (!query) return [...links].sort(order);
    texts ??= all.map((link) => plain(`link ${names[link]} ${ids[link]}: ${from[link]} → ${to[link]}`));
    const words = query.split(/\s+/), id = query.replace(/^link\s+/, "");
    const hits = links.filter((link) => words.every((word) => texts[link].includes(word))).sort(order);
    // A short id is part of many others, so its own link comes first until a column is chosen.
    const own = isRanked ? [] : hits.filter((link) => plain(ids[link]) === id);
    return [...new Set([...own, ...hits])];
  }

  function addRows(number) {
    for (const link of found.slice(shown, shown + number)) {
      const row = table.tBodies[0].insertRow(), label = element("td", `${title(link)} `, { className: "text long" });
      label.append(element("small", detail(link)));
      row.append(label, ...figures.map((figure) => element("td", figureText(figure, link))));
      linkToMap(row, [link], show);
    }
    shown = Math.min(shown + number, found.length);
    more.hidden = shown === found.length;
    count.textContent = found.length ? `Showing ${shown} of ${found.length.toLocaleString("en")}.` : "No link matches.";
  }

  function list() {
    [found, shown] = [matches(), 0];
    table.tBodies[0].replaceChildren();
    addRows(FIRST);
  }

  const headings = [element("th", "Road", { className: "text" }), ...figures.map(({ label }) => element("th", label))];
  const orderOf = (column, sign) =>
    column ? byFigure(figures[column - 1], sign) : (a, b) => sign * byText(title(a), title(b));
  function rank(column, sign) {
    markSorted(headings[column], sign);
    order = orderOf(column, sign);
    list();
  }

  table.tHead.insertRow().append(...headings);
  headings.forEach((heading, column) => {
    heading.scope = "col";
    sortOnClick(heading, (sign) => {
      isRanked = true;
      rank(column, sign);
    });
  });
  choice.append(...Object.entries(data.groups).map(([key, { label }]) => element("option", label, { value: key })));
  for (const control of [search, choice]) {
    control.addEventListener("input", () => {
      isRanked = false;
      list();
    });
  }
  more.addEventListener("click", () => addRows(MORE));
  for (const anchor of document.querySelectorAll("[data-group]")) {
    const group = anchor.dataset.group;
    anchor.addEventListener("click", () => {
      [search.value, choice.value] = ["", group in data.groups ? group : ""];
      rank(1, group === "busier" ? -1 : 1);
    });
  }
  rank(1, 1);
}

const mapData = document.getElementById("map-data");
if (mapData) {
  const data = JSON.parse(mapData.textContent), show = explore(document.getElementById("explorer"), data);
  findLinks(document.getElementById("finder"), data, show);
  for (const row of document.querySelectorAll("[data-links]")) {
    linkToMap(row, row.dataset.links.split(" ").map(Number), show);
  }
}
