const ROWS_PER_PAGE = 25;

/**
 * Missing values come last in either direction.
 * @param {string | number | null} a
 * @param {string | number | null} b
 * @param {number} direction
 */
function compareCells(a, b, direction) {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    const order = typeof a === "number" && typeof b === "number" ? a - b : String(a).localeCompare(String(b));
    return direction * order;
}

/**
 * A table that sorts by a click on a heading, and filters by any text in a row.
 * @template Row
 * @param {string} name
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 */
function sortableTable(name, columns, rows) {
    let sorted = rows;
    let limit = ROWS_PER_PAGE;
    const kinds = columns.map((column) => (rows.some((row) => typeof column.value(row) === "number") ? "number" : ""));
    const filter = html("input", { type: "search", placeholder: "Filter", "aria-label": `Filter ${name}` });
    const count = html("span", { class: "aside", role: "status" });
    const body = html("tbody", {});
    const more = button("Show more", () => {
        limit *= 4;
        fill();
    });
    const headings = columns.map((column, n) =>
        html(
            "th",
            { scope: "col", class: kinds[n] },
            button(column.heading, () => sortBy(n)),
        ),
    );

    /** @param {number} chosen */
    function sortBy(chosen) {
        const direction = headings[chosen].getAttribute("aria-sort") === "ascending" ? -1 : 1;
        for (const heading of headings) heading.removeAttribute("aria-sort");
        headings[chosen].setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
        const { value } = columns[chosen];
        sorted = [...rows].sort((a, b) => compareCells(value(a), value(b), direction));
        fill();
    }

    /** @param {Row} row */
    function rowOf(row) {
        const cells = columns.map((column) => column.show?.(row) ?? String(column.value(row) ?? ""));
        return html("tr", {}, ...cells.map((cell, n) => html("td", { class: kinds[n] }, cell)));
    }

    function fill() {
        const wanted = filter.value.trim().toLowerCase();
        const matching = sorted.filter((row) =>
            columns.some((column) =>
                String(column.value(row) ?? "")
                    .toLowerCase()
                    .includes(wanted),
            ),
        );
        body.replaceChildren(...matching.slice(0, limit).map(rowOf));
        count.textContent = `${Math.min(limit, matching.length)} of ${matching.length} rows`;
        more.hidden = matching.length <= limit;
    }

    filter.addEventListener("input", fill);
    fill();
    const table = html("table", { "aria-label": name }, html("thead", {}, html("tr", {}, ...headings)), body);
    return html(
        "div",
        {},
        html("div", { class: "tools" }, filter, count),
        html("div", { class: "scroll" }, table),
        more,
    );
}
